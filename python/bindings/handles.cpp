#include "python/bindings/handles.hpp"

#include "sim/chain/blocks.hpp"
#include "sim/model/limits.hpp"

namespace sleepysim::python {
namespace {

/// Null if the object is of another class. It is faster than pybind11's own cast.
template <typename Held>
const Held* as_held(py::handle object) {
  static const py::handle bound = py::type::of<Held>();
  if (py::type::handle_of(object).ptr() != bound.ptr()) return nullptr;
  return reinterpret_cast<py::detail::instance*>(object.ptr())
      ->get_value_and_holder()
      .template value_ptr<Held>();
}

[[noreturn]] void refuse_type(const char* wanted, py::handle object) {
  throw py::type_error(std::string("expected ") + wanted + ", but got " +
                       std::string(py::repr(object)));
}

std::optional<std::int64_t> whole_number(py::handle object) {
  if (PyIndex_Check(object.ptr()) == 0) return std::nullopt;
  const std::int64_t number = PyLong_AsLongLong(object.ptr());
  if (number == -1 && PyErr_Occurred() != nullptr) throw py::error_already_set();
  return number;
}

bool frees_history() {
  return current_store().instance().is_log();
}

}  // namespace

HeldMessages::HeldMessages(Messages messages) : plain_(messages) {
  if (!messages.empty() && frees_history()) kept_ = messages;
}

Messages HeldMessages::get() const {
  if (!plain_.empty()) current_store();
  return kept_ ? kept_->get() : plain_;
}

HeldMessage::HeldMessage(Content content) : plain_(Store::of(content).message(Store::id(content))) {
  if (frees_history()) kept_ = Messages(plain_);
}

Message HeldMessage::get() const {
  Store& store = current_store();
  return kept_ ? store.message(Store::id(kept_->get().content())) : plain_;
}

Block HeldBlock::get() const {
  if (value == Value(0)) return {};
  const Blocks& blocks = current_store().blocks();
  return blocks.handle(blocks.at(value));
}

const BlockTree& HeldTree::get() const {
  if (store == &current_store()) return tree;
  throw ApiMisuse("it used the blocks of an earlier turn. Ask turn.blocks again");
}

Value value_from(py::handle object) {
  if (object.is_none()) return bottom;
  if (const std::optional<std::int64_t> number = whole_number(object)) return *number;
  if (const auto* block = as_held<HeldBlock>(object)) return block->value;
  refuse_type("a value, which is a whole number, a block or None", object);
}

PartySet party_set_from(py::handle object) {
  if (const auto* held = as_held<HeldParties>(object)) return held->get().to_set();
  PartySet parties;
  const auto add = [&](py::handle item) {
    const std::optional<std::int64_t> party = whole_number(item);
    if (!party || *party < 0 || *party >= limits::parties) refuse_type("a party's number", item);
    parties.insert(static_cast<PartyId>(*party));
  };
  if (py::isinstance<py::iterable>(object)) {
    for (const py::handle item : object) add(item);
  } else {
    add(object);
  }
  return parties;
}

Parties parties_from(py::handle object) {
  if (const auto* held = as_held<HeldParties>(object)) return held->get();
  Store& store = current_store();
  return store.parties(store.intern(party_set_from(object)));
}

Messages messages_from(py::handle object) {
  if (object.is_none()) return {};
  if (const auto* held = as_held<HeldMessages>(object)) return held->get();
  if (const auto* held = as_held<HeldMessage>(object)) return held->get();
  if (!py::isinstance<py::iterable>(object)) refuse_type("messages", object);
  std::vector<Message> list;
  for (const py::handle item : object) {
    const auto* held = as_held<HeldMessage>(item);
    if (held == nullptr) refuse_type("a message", item);
    list.push_back(held->get());
  }
  return Messages(list);
}

Draft draft_of(Kind kind, Value value, Messages carried, int number,
               const std::vector<Parties>& sets, std::optional<Round> stamp) {
  Draft draft{.kind = kind, .value = value, .carried = carried, .number = number, .stamp = stamp};
  if (sets.size() > draft.sets.size())
    throw ApiMisuse("a message has at most two sets of parties. Give fewer");
  std::ranges::copy(sets, draft.sets.begin());
  return draft;
}

}  // namespace sleepysim::python
