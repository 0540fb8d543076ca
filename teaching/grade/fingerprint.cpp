#include "teaching/grade/fingerprint.hpp"

#include <fmt/format.h>

#include "sleepysim/basics.hpp"
#include "support/text.hpp"
#include "support/text_file.hpp"

namespace sleepysim::grading {

namespace {

std::uint64_t digest_after(std::uint64_t digest, std::string_view text) {
  return Random(digest, text).next();
}

std::uint64_t digest_of_node(const Node& node) {
  auto digest = static_cast<std::uint64_t>(node.type());
  if (node.is_scalar()) return digest_after(digest, node.text());
  if (node.is_list()) {
    for (const Node& item : node.items()) digest = Random::mix(digest, digest_of_node(item));
  }
  if (node.is_map()) {
    for (const auto& [key, value] : node.entries())
      digest += digest_after(digest_of_node(value), lower_case(key.text()));
  }
  return digest;
}

/// The letter keeps it from being read as a number.
std::string fingerprint_text(std::uint64_t digest) {
  return fmt::format("f{:016x}", digest);
}

}  // namespace

std::string fingerprint_of_document(const Node& document) {
  return fingerprint_text(digest_of_node(document));
}

std::string fingerprint_of_code(std::string_view text) {
  std::uint64_t digest = 0;
  for (std::string_view line : split(text, '\n')) {
    line = line.substr(0, line.find_last_not_of(" \t\r") + 1);
    if (!line.empty()) digest = digest_after(digest, line);
  }
  return fingerprint_text(digest);
}

std::string fingerprint_of_file(const std::filesystem::path& file) {
  try {
    if (file.extension() == ".yaml") return fingerprint_of_document(load_yaml(file));
    return fingerprint_of_code(read_text_file(file, yaml_limits::bytes));
  } catch (const InputError&) {
    return "";
  }
}

}  // namespace sleepysim::grading
