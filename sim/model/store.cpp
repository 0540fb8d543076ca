// Making messages, judging their form, and naming them by content.
#include "sim/model/store.hpp"

#include <algorithm>
#include <atomic>
#include <tuple>

#include "sim/chain/blocks.hpp"
#include "sim/model/limits.hpp"
#include "sim/model/user_code.hpp"

namespace sleepysim {
namespace {

std::uint64_t hash_of_signed(ContentId content, PartyId signer) {
  return hash_step(hash_step(0, content), signer);
}

std::uint64_t hash_of_body(const Store::Body& body) {
  std::uint64_t hash = hash_step(0, body.value.number());
  hash = hash_step(hash, std::uint64_t{body.carried} << 32U | body.kind.index);
  hash = hash_step(hash, (std::int64_t{body.stamp} << 32U) + body.number);
  return hash_step(hash, std::uint64_t{body.sets[0]} << 32U | body.sets[1]);
}

const char* flaw_in_fields(const Store::Body& body, const KindInfo& kind) {
  const KindSpec& spec = kind.spec;
  const bool is_bottom = body.value.is_bottom();
  if (is_bottom && spec.holds == Holds::value) return "its kind does not hold bottom";
  if (!is_bottom && spec.holds == Holds::nothing) return "its kind holds no value";
  if (body.number < 0 || body.number > spec.max_number) {
    return "its number is not from 0 to max_number";
  }
  if (kind.stamped() && !kind.due(kind.start + body.stamp)) {
    return "its round is not one of its kind's rounds";
  }
  for (std::size_t index = spec.sets.size(); index < body.sets.size(); ++index) {
    if (body.sets[index] != empty_set) return "it has a set of parties that its kind does not";
  }
  if (spec.certificate && is_bottom != (body.carried == empty_set)) {
    return "a certificate carries at least one message, and for bottom none";
  }
  return nullptr;
}

bool passes_own_test(const Instance& instance, const KindInfo& kind, Message message) {
  const RunningCode running("protocol", instance.info().name, RunningCode::validating);
  try {
    return kind.spec.valid(message);
  } catch (...) {
    throw ProtocolFault("in the validity test of `" + kind.name + "`, " +
                        describe_current_exception());
  }
}

std::uint32_t next_execution_number() {
  static std::atomic<std::uint32_t> latest = 0;
  const std::uint32_t number = ++latest;
  return number != 0 ? number : ++latest;
}

}  // namespace

[[gnu::tls_model("initial-exec")]] constinit thread_local std::uint32_t Store::in_scope_ = 0;

void Store::refuse_stale_handle() {
  throw ApiMisuse(std::string(stale_handle_cause) +
                  ". Keep handles in Turn::memory or in a strategy's members, never in a static or "
                  "a global, and test an optional before reading it. In a chain, keep them as "
                  "KeptMessages");
}

void Store::refuse_unstamped(Kind kind, std::string_view asked) const {
  throw ApiMisuse("it asked for " + std::string(asked) + " of `" + instance_->kind(kind).name +
                  "`, which is sent in rounds that its messages do not name. Give the kind a "
                  "period, or declare a kind for each round");
}

void Store::reset(const Instance& instance, std::uint64_t seed, Blocks* blocks) {
  execution_ = next_execution_number();
  instance_ = &instance;
  seed_ = seed;
  blocks_ = blocks;
  kept_.clear();
  sets_.clear();
  memo_.clear();
  bodies_.clear();
  facts_.clear();
  body_index_.clear();
  messages_.clear();
  message_index_.clear();
  for (; buckets_used_ > 0; --buckets_used_) buckets_[buckets_used_ - 1].clear();
  parts_.clear();
  sent_out_of_round_.clear();
  labels_.trim();
}

const KindInfo& Store::declared(Kind kind) const {
  if (static_cast<std::size_t>(kind.index) >= instance_->kinds().size()) {
    throw ApiMisuse(
        "a message has a kind that was never declared. Use the Kind that Setup::declare returns");
  }
  return instance_->kind(kind);
}

Store::Body Store::body_of(const Draft& draft, Round now) const {
  const KindInfo& kind = declared(draft.kind);
  // A guess at a block that is made later must not spoil the messages that then name it.
  const bool names_nothing =
      kind.spec.names_block && !draft.value.is_bottom() && blocks_->find(draft.value) == nullptr;
  return {
      .kind = draft.kind,
      .stamp = kind.stamped() ? draft.stamp.value_or(kind.spec.per_view ? 0 : now - kind.start) : 0,
      .value = names_nothing ? Blocks::no_block : draft.value,
      .carried = id(draft.carried),
      .number = draft.number,
      .sets = {id(draft.sets[0]), id(draft.sets[1])}};
}

MessageId Store::sign(PartyId signer, const Draft& draft, Round now) {
  const ContentId content = intern_body(body_of(draft, now));
  const KindInfo& kind = instance_->kind(draft.kind);
  if (const MessageId known = find(content, signer); known != IdIndex::none) return known;
  if (messages_.size() >= limits::messages) {
    throw ProtocolFault("the run passed the limit of " + std::to_string(limits::messages) +
                        " messages. Send fewer, or run fewer parties or rounds");
  }

  const bool has_form =
      facts_[content].well_formed && flaw_in_signer(bodies_[content], signer) == nullptr;
  const MessageId made = add_message(content, signer, has_form);
  if (has_form && kind.spec.valid)
    messages_[made].valid = passes_own_test(*instance_, kind, message(made));
  if (kind.spec.names_block && messages_[made].valid) blocks_->note_named(draft.value, signer);
  return made;
}

MessageId Store::add_message(ContentId content, PartyId signer, bool valid) {
  const auto made = static_cast<MessageId>(messages_.size());
  const BodyFacts& facts = facts_[content];
  messages_.push_back({content, signer, valid});
  message_index_.insert(hash_of_signed(content, signer), made);
  buckets_[facts.buckets[0]].push_back(made);
  if (facts.buckets[1] != facts.buckets[0]) buckets_[facts.buckets[1]].push_back(made);
  return made;
}

bool Store::is_eligible(PartyId party, Kind kind, Round stamp) const {
  const KindInfo& info = declared(kind);
  const KindSpec& spec = info.spec;
  if (spec.signer == Signer::leader && party != instance_->parameters().leader) return false;
  if (spec.signer == Signer::rotating_leader &&
      (stamp < 0 || party != instance_->leader_of(instance_->slot_of(kind, stamp)))) {
    return false;
  }
  if (spec.chance == 1) return true;
  const Round round = info.start + (info.stamped() || spec.rounds.empty() ? stamp : spec.rounds[0]);
  return static_cast<double>(ticket_of(party, round) >> 11U) * 0x1p-53 < spec.chance;
}

const char* Store::flaw_in_signer(const Body& body, PartyId signer) const {
  const KindSpec& spec = instance_->kind(body.kind).spec;
  if ((spec.signer != Signer::anyone || spec.chance < 1) &&
      !is_eligible(signer, body.kind, body.stamp)) {
    return spec.chance < 1 ? "its signer did not win the lottery" : "only the leader may sign it";
  }
  if (!spec.names_block || body.value.is_bottom()) return nullptr;
  const BlockData* block = blocks_->find(body.value);
  const int slot = instance_->slot_of(body.kind, body.stamp);
  if (block == nullptr) return "its value names no block";
  if (block->slot > slot) return "it names a block of a later slot";
  if (spec.proposes && (block->slot != slot || block->proposer != signer)) {
    return "it proposes a block that is not its signer's for this slot";
  }
  return nullptr;
}

Blocks& Store::blocks() const {
  if (blocks_ == nullptr) {
    throw ApiMisuse(
        "it asked about blocks, but there is no chain. Call declare_chain in the protocol's "
        "constructor");
  }
  return *blocks_;
}

std::shared_ptr<const Messages> Store::keep(SetId set) {
  return kept_[memo_.recall(Question::kept, set, 0, [&] {
    kept_.push_back(std::make_shared<Messages>(messages(set)));
    return kept_.size() - 1;
  })];
}

MessageId Store::sign_as_correct(PartyId signer, const Draft& draft, Round now) {
  const MessageId message = sign(signer, draft, now);
  const KindInfo& kind = instance_->kind(draft.kind);
  if (!messages_[message].valid) {
    throw ProtocolFault("it sent a `" + kind.name + "` for " + draft.value.text() +
                        " that does not have the declared form: " + flaw(message) +
                        ". Change the message, or the kind's declaration");
  }
  if (instance_->info().event_driven || !has_one_round(draft.kind) ||
      now == kind.start + kind.spec.rounds.front())
    return message;
  if (kind.spec.ticket) {
    throw ProtocolFault("it sent a `" + kind.name +
                        "` outside its declared round, which would show an old ticket. List every "
                        "round in `rounds`, or give the kind a period");
  }
  sent_out_of_round_.push_back(draft.kind);
  return message;
}

bool Store::has_signed(PartyId signer, const Draft& draft, Round now) const {
  const Body body = body_of(draft, now);
  const ContentId content = find_body(body, hash_of_body(body));
  return content != IdIndex::none && find(content, signer) != IdIndex::none;
}

Round Store::latest_round(const Draft& draft, Round now) const {
  const KindInfo& kind = declared(draft.kind);
  if (kind.any_round) return now;
  if (kind.stamped()) return draft.stamp ? kind.start + *draft.stamp : now;
  const std::vector<Round>& rounds = kind.spec.rounds;
  return rounds.empty() ? now : kind.start + *std::max_element(rounds.begin(), rounds.end());
}

ContentId Store::find_body(const Body& body, std::uint64_t hash) const {
  return body_index_.find(hash, [&](ContentId id) { return bodies_[id] == body; });
}

ContentId Store::intern_body(const Body& body) {
  const std::uint64_t hash = hash_of_body(body);
  if (const ContentId found = find_body(body, hash); found != IdIndex::none) return found;

  const auto content = static_cast<ContentId>(bodies_.size());
  facts_.push_back({.well_formed = flaw_in(body) == nullptr,
                    .buckets = {bucket(body.kind, std::nullopt), bucket(body.kind, body.stamp)}});
  bodies_.push_back(body);
  body_index_.insert(hash, content);
  return content;
}

const char* Store::flaw_in(const Body& body) const {
  const KindInfo& kind = instance_->kind(body.kind);
  const char* flaw = flaw_in_fields(body, kind);
  sets_.for_each(body.carried, [&](MessageId inner) {
    const Body& carried = this->body(inner);
    if (flaw != nullptr) return;
    if (!messages_[inner].valid) {
      flaw = "it carries a malformed message";
    } else if (std::ranges::find(kind.carries, carried.kind) == kind.carries.end()) {
      flaw = "it carries a kind that is not among its `carries`";
    } else if (kind.spec.certificate && carried.value != body.value) {
      flaw = "a certificate carries messages for its own value only";
    }
  });
  return flaw;
}

std::string Store::flaw(MessageId message) const {
  if (const char* flaw = flaw_in(body(message))) return flaw;
  const char* flaw = flaw_in_signer(body(message), messages_[message].signer);
  return flaw != nullptr ? flaw : "it fails its kind's `valid` test";
}

bool Store::has_one_round(Kind kind) const {
  const KindSpec& spec = instance_->kind(kind).spec;
  return spec.period == 0 && spec.rounds.size() == 1 &&
         std::ranges::find(sent_out_of_round_, kind) == sent_out_of_round_.end();
}

MessageId Store::find(ContentId content, PartyId signer) const {
  return message_index_.find(hash_of_signed(content, signer), [&](MessageId id) {
    return messages_[id].content == content && messages_[id].signer == signer;
  });
}

std::uint32_t Store::bucket(Kind kind, std::optional<Round> stamp) {
  const bool stamped = stamp && instance_->kind(kind).stamped();
  const std::uint64_t detail = stamped ? static_cast<std::uint32_t>(*stamp) : UINT64_MAX;
  return memo_.recall(Question::bucket, kind.index, detail, [&] {
    if (buckets_used_ == buckets_.size()) buckets_.emplace_back();
    return buckets_used_++;
  });
}

SetId Store::intern(const PartySet& parties) {
  words_.clear();
  for (int index = 0; index < parties.word_count(); ++index) words_.push_back(parties.word(index));
  return sets_.intern(0, words_);
}

Round Store::stamp(MessageId message) const {
  const Body& content = body(message);
  const KindSpec& spec = instance_->kind(content.kind).spec;
  return spec.period == 0 && spec.rounds.size() == 1 ? spec.rounds.front() : content.stamp;
}

std::uint64_t Store::ticket(MessageId message) const {
  const KindInfo& kind = instance_->kind(body(message).kind);
  if (!kind.stamped() && !has_one_round(kind.kind)) refuse_unstamped(kind.kind, "the tickets");
  return ticket_of(messages_[message].signer, kind.start + stamp(message));
}

std::uint64_t Store::content_digest(ContentId content) {
  if (const auto known = facts_[content].digest) return *known;
  const Body body = bodies_[content];
  std::uint64_t digest = Random::mix(body.kind.index, body.stamp);
  digest = Random::mix(digest, body.value.number());
  digest = Random::mix(digest, body.number);
  digest = Random::mix(digest, set_digest(body.carried));
  for (const SetId set : body.sets) {
    digest = Random::mix(digest, sets_.size(set));
    sets_.for_each(set, [&](std::uint32_t party) { digest = Random::mix(digest, party); });
  }
  facts_[content].digest = digest;
  return digest;
}

std::uint64_t Store::message_digest(MessageId message) {
  return Random::mix(content_digest(messages_[message].content), messages_[message].signer);
}

std::uint64_t Store::set_digest(SetId set) {
  if (set == empty_set) return 0;
  return memo_.recall(Question::digest, set, 0, [&] {
    std::uint64_t sum = 0;
    sets_.for_each(set, [&](MessageId message) { sum += message_digest(message); });
    return sum;
  });
}

bool Store::content_precedes(MessageId left, MessageId right) {
  const auto outline = [&](MessageId message) {
    const Body& content = body(message);
    return std::tuple(content.kind.index, content.stamp, content.value, content.number,
                      sets_.size(signers(content.carried)));
  };
  if (const auto order = outline(left) <=> outline(right); std::is_neq(order)) {
    return std::is_lt(order);
  }
  return content_digest(messages_[left].content) < content_digest(messages_[right].content);
}

}  // namespace sleepysim
