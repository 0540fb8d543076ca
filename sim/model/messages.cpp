// The handles of sleepysim/messages.hpp. An empty set may have no store, so each checks first.
#include "sleepysim/messages.hpp"

#include <algorithm>

#include "sim/model/store.hpp"

namespace sleepysim {

int Parties::size() const {
  return empty() ? 0 : Store::of(*this).sets().size(id_);
}

bool Parties::contains(PartyId party) const {
  return !empty() && Store::of(*this).sets().contains(id_, party);
}

PartySet Parties::to_set() const {
  PartySet set;
  if (empty()) return set;
  Store::of(*this).sets().for_each(
      id_, [&](std::uint32_t party) { set.insert(static_cast<int>(party)); });
  return set;
}

Parties Parties::operator|(Parties other) const {
  if (empty()) return other;
  Store& store = Store::of(*this);
  return store.parties(store.sets().unite(id_, Store::id(other)));
}

Parties Parties::operator&(Parties other) const {
  if (empty()) return *this;
  Store& store = Store::of(*this);
  return store.parties(store.sets().intersect(id_, Store::id(other)));
}

Parties Parties::operator-(Parties other) const {
  if (empty()) return *this;
  Store& store = Store::of(*this);
  return store.parties(store.sets().subtract(id_, Store::id(other)));
}

Kind Content::kind() const {
  return Store::of(*this).body(id_).kind;
}

Value Content::value() const {
  return Store::of(*this).body(id_).value;
}

Messages Content::carried() const {
  Store& store = Store::of(*this);
  return store.messages(store.body(id_).carried);
}

int Content::weight() const {
  return carried().count();
}

Round Content::stamp() const {
  return Store::of(*this).stamp(id_);
}

int Content::number() const {
  return Store::of(*this).body(id_).number;
}

Parties Content::set(int index) const {
  if (index != 0 && index != 1) {
    throw ApiMisuse("it asked for set " + std::to_string(index) +
                    " of a message. Ask for set 0 or 1, in the order of the kind's `sets`");
  }
  Store& store = Store::of(*this);
  return store.parties(store.body(id_).sets[index]);
}

PartyId Message::signer() const {
  return Store::of(*this).signed_message(id_).signer;
}

bool Message::valid() const {
  return Store::of(*this).signed_message(id_).valid;
}

std::uint64_t Message::ticket() const {
  return Store::of(*this).ticket(id_);
}

std::uint64_t Message::digest() const {
  return Store::of(*this).message_digest(id_);
}

Messages::Messages(Message message) {
  const MessageId member = Store::id(message);
  Store& store = Store::of(message);
  *this = store.messages(store.sets().of_members({&member, 1}));
}

Messages::Messages(const std::vector<Message>& messages) {
  if (messages.empty()) return;
  std::vector<MessageId> members;
  members.reserve(messages.size());
  for (const Message& message : messages) members.push_back(Store::id(message));
  Store& store = Store::of(messages.front());
  *this = store.messages(store.sets().of_members(members));
}

int Messages::size() const {
  return empty() ? 0 : Store::of(*this).sets().size(id_);
}

bool Messages::contains(Message message) const {
  return !empty() && Store::of(*this).sets().contains(id_, Store::id(message));
}

Parties Messages::signers() const {
  if (empty()) return {};
  Store& store = Store::of(*this);
  return store.parties(store.signers(id_));
}

Parties Messages::equivocators() const {
  if (empty()) return {};
  Store& store = Store::of(*this);
  return store.parties(store.equivocators(id_));
}

Messages Messages::of(Kind kind) const {
  if (empty()) return *this;
  Store& store = Store::of(*this);
  return store.messages(store.of_kind(id_, kind, std::nullopt));
}

Messages Messages::of(Kind kind, Round stamp) const {
  if (empty()) return *this;
  Store& store = Store::of(*this);
  return store.messages(store.of_kind(id_, kind, stamp));
}

Messages Messages::with(Value value) const {
  if (empty()) return *this;
  Store& store = Store::of(*this);
  return store.messages(store.with_value(id_, value));
}

Messages Messages::from(Parties signers) const {
  if (empty() || signers.empty()) return {};
  Store& store = Store::of(*this);
  return store.messages(store.from_signers(id_, Store::id(signers)));
}

Messages Messages::from(PartyId signer) const {
  if (empty()) return *this;
  Store& store = Store::of(*this);
  return store.messages(store.from_signer(id_, signer));
}

Messages Messages::where(const std::function<bool(Content)>& keep) const {
  if (empty()) return *this;
  Store& store = Store::of(*this);
  const Store::Parts parts = store.by_content(id_);
  std::vector<SetId> dropped;
  for (std::uint32_t index = parts.begin; index < parts.end; ++index) {
    const Messages group = store.messages(store.part(index));
    if (!keep(group.content())) dropped.push_back(group.id_);
  }
  return *this - store.messages(store.sets().unite_all(dropped));
}

std::vector<Value> Messages::values() const {
  std::vector<Value> values;
  if (empty()) return values;
  Store& store = Store::of(*this);
  const Store::Parts parts = store.by_value(id_);
  for (std::uint32_t index = parts.begin; index < parts.end; ++index) {
    const Value value = store.value_of(store.part(index));
    if (!value.is_bottom()) values.push_back(value);
  }
  return values;
}

bool Messages::conflicting() const {
  if (empty()) return false;
  Store& store = Store::of(*this);
  const Store::Parts parts = store.by_value(id_);
  return parts.end - parts.begin >= 2 && !store.value_of(store.part(parts.begin + 1)).is_bottom();
}

Value Messages::smallest_value() const {
  if (empty()) return bottom;
  Store& store = Store::of(*this);
  return store.value_of(store.part(store.by_value(id_).begin));
}

Support Messages::plurality() const {
  return empty() ? Support{} : Store::of(*this).plurality(id_);
}

Support Messages::heaviest() const {
  return empty() ? Support{} : Store::of(*this).heaviest(id_);
}

std::optional<Message> Messages::best_ticket() const {
  if (empty()) return std::nullopt;
  Store& store = Store::of(*this);
  return store.message(store.best_ticket(id_));
}

Messages Messages::carried() const {
  if (empty()) return *this;
  Store& store = Store::of(*this);
  return store.messages(store.carried(id_));
}

Messages Messages::carried_by_majority() const {
  if (empty()) return *this;
  Store& store = Store::of(*this);
  return store.messages(store.carried_by_majority(id_, false));
}

Parties Messages::origins_carried_by_majority() const {
  if (empty()) return {};
  Store& store = Store::of(*this);
  return store.parties(store.carried_by_majority(id_, true));
}

std::vector<Messages> Messages::groups() const {
  std::vector<Messages> groups;
  if (empty()) return groups;
  Store& store = Store::of(*this);
  const Store::Parts parts = store.by_content(id_);
  groups.reserve(parts.end - parts.begin);
  for (std::uint32_t index = parts.begin; index < parts.end; ++index) {
    groups.push_back(store.messages(store.part(index)));
  }
  std::sort(groups.begin(), groups.end(), [&](Messages left, Messages right) {
    return store.content_precedes(Store::id(left.content()), Store::id(right.content()));
  });
  return groups;
}

Content Messages::content() const {
  if (empty()) {
    throw ApiMisuse("it asked for the content of an empty set of messages. Test empty() first");
  }
  Store& store = Store::of(*this);
  return store.message(store.sets().front(id_));
}

std::vector<Message> Messages::list() const {
  std::vector<Message> list;
  if (empty()) return list;
  list.reserve(size());
  Store& store = Store::of(*this);
  store.sets().for_each(id_, [&](MessageId id) { list.push_back(store.message(id)); });
  std::sort(list.begin(), list.end(), [&](Message left, Message right) {
    if (left.signer() != right.signer()) return left.signer() < right.signer();
    return store.content_precedes(Store::id(left), Store::id(right));
  });
  return list;
}

std::uint64_t Messages::digest() const {
  return empty() ? 0 : Store::of(*this).set_digest(id_);
}

Messages Messages::operator|(Messages other) const {
  if (empty()) return other;
  Store& store = Store::of(*this);
  return store.messages(store.sets().unite(id_, Store::id(other)));
}

Messages Messages::operator&(Messages other) const {
  if (empty()) return *this;
  Store& store = Store::of(*this);
  return store.messages(store.sets().intersect(id_, Store::id(other)));
}

Messages Messages::operator-(Messages other) const {
  if (empty()) return *this;
  Store& store = Store::of(*this);
  return store.messages(store.sets().subtract(id_, Store::id(other)));
}

}  // namespace sleepysim
