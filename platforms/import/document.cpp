#include "platforms/import/document.hpp"

#include <utility>

namespace sleepysim::platforms {

Node DocumentBuilder::take() {
  if (top_level_.size() == 1) return std::move(top_level_.front());
  return Node::list(std::move(top_level_), source_.place(1));
}

Node DocumentBuilder::make(Node::Type type, int line, std::string text) {
  if (!place_ || place_->line != line) place_ = std::make_shared<const Place>(source_.place(line));
  return {type, place_, std::move(text)};
}

void DocumentBuilder::add(Node key, Node value) {
  source_.check_value_count(++values_, place_->line);
  if (open_.empty()) return top_level_.push_back(std::move(value));
  Node& parent = open_.back().value;
  if (parent.is_list()) return parent.append(std::move(value));
  parent.add(std::move(key), std::move(value));
}

void DocumentBuilder::key(std::string text, int line) {
  key_ = make(Node::Type::scalar, line, std::move(text));
}

void DocumentBuilder::scalar(std::string text, int line) {
  add(std::exchange(key_, {}), make(Node::Type::scalar, line, std::move(text)));
}

void DocumentBuilder::open(Node::Type type, int line) {
  source_.check_nesting(open_.size() + 1, line);
  open_.push_back({std::exchange(key_, {}), make(type, line)});
}

void DocumentBuilder::close() {
  Node::Entry closed = std::move(open_.back());
  open_.pop_back();
  add(std::move(closed.key), std::move(closed.value));
}

}  // namespace sleepysim::platforms
