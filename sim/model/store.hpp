// Every message of one execution, each stored once, and the remembered answers about sets of them.
#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "sim/model/instance.hpp"
#include "sim/model/labels.hpp"
#include "sim/model/memo.hpp"
#include "sim/model/set_table.hpp"
#include "sleepysim/messages.hpp"

namespace sleepysim {

class Blocks;

using MessageId = std::uint32_t;
using ContentId = std::uint32_t;

inline constexpr std::string_view stale_handle_cause =
    "it used messages or parties that do not belong to this execution";

class Store {
 public:
  struct Body {
    Kind kind;
    Round stamp = 0;
    Value value;
    SetId carried = empty_set;
    int number = 0;
    std::array<SetId, 2> sets{};

    bool operator==(const Body&) const = default;
  };

  struct Signed {
    ContentId content = 0;
    PartyId signer = 0;
    bool valid = false;
  };

  /// A stretch of sets in `part`.
  struct Parts {
    std::uint32_t begin = 0;
    std::uint32_t end = 0;
  };

  /// While one lives, a user's code runs on this thread, and may use only this store's handles.
  class Scope {
   public:
    explicit Scope(const Store& store) : outer_(std::exchange(in_scope_, store.execution_)) {}
    Scope(const Scope&) = delete;
    Scope& operator=(const Scope&) = delete;
    ~Scope() { in_scope_ = outer_; }

   private:
    std::uint32_t outer_;
  };

  /// Forgets everything and keeps the memory. `blocks` is for a protocol that makes them.
  void reset(const Instance& instance, std::uint64_t seed, Blocks* blocks = nullptr);

  /// `now` is the round of the execution. Only the engine reaches this: see Turn and Move.
  MessageId sign(PartyId signer, const Draft& draft, Round now);
  /// The same for a correct party's code, which may send only what is valid. Throws ProtocolFault.
  MessageId sign_as_correct(PartyId signer, const Draft& draft, Round now);
  /// Before turns are played again, which must not be judged by what was sent after them.
  void forget_out_of_round() { sent_out_of_round_.clear(); }
  bool has_signed(PartyId signer, const Draft& draft, Round now) const;
  /// The latest round of the execution that such a message can be for. A key for it can sign it.
  Round latest_round(const Draft& draft, Round now) const;
  /// Why a message is not valid, as in "only the leader may sign it".
  std::string flaw(MessageId message) const;

  /// Whether the party leads if the kind asks for that, and wins its lottery.
  bool is_eligible(PartyId party, Kind kind, Round stamp) const;
  /// The party's ideal VRF output for a round of the execution.
  std::uint64_t ticket_of(PartyId party, Round round) const {
    return Random::mix(Random::mix(seed_, party), round);
  }
  /// A handle that a Compaction renews for as long as it is shared.
  std::shared_ptr<const Messages> keep(SetId set);

  const Instance& instance() const { return *instance_; }
  /// Throws ApiMisuse for a kind that was never declared.
  const KindInfo& declared(Kind kind) const;
  /// Throws ApiMisuse unless the protocol declared a chain.
  Blocks& blocks() const;
  /// How many messages there are. Their ids are below this.
  std::size_t size() const { return messages_.size(); }
  Memo& memo() { return memo_; }
  Labels& labels() { return labels_; }
  SetTable& sets() { return sets_; }
  const Signed& signed_message(MessageId message) const { return messages_[message]; }
  const Body& body(MessageId message) const { return bodies_[messages_[message].content]; }
  Round stamp(MessageId message) const;
  std::uint64_t ticket(MessageId message) const;
  std::uint64_t message_digest(MessageId message);
  /// An order of contents that does not depend on when they were made.
  bool content_precedes(MessageId left, MessageId right);

  Message message(MessageId id) { return {this, id, execution_}; }
  Messages messages(SetId id) { return {this, id, execution_}; }
  Parties parties(SetId id) { return {this, id, execution_}; }
  SetId intern(const PartySet& parties);
  // Inside a Scope, these throw ApiMisuse for a handle of another execution.
  static MessageId id(Content content) { return checked(content).id_; }
  static SetId id(Messages messages) {
    return messages.empty() ? empty_set : checked(messages).id_;
  }
  static SetId id(Parties parties) { return parties.empty() ? empty_set : checked(parties).id_; }
  /// Not for an empty set, which may have no store.
  template <typename Handle>
  static Store& of(const Handle& handle) {
    return *checked(handle).store_;
  }

  // The questions behind Messages, which documents them.
  SetId of_kind(SetId set, Kind kind, std::optional<Round> stamp);
  SetId with_value(SetId set, Value value);
  SetId from_signers(SetId set, SetId signers);
  SetId from_signer(SetId set, PartyId signer);
  SetId signers(SetId set);
  SetId equivocators(SetId set);
  Parts by_content(SetId set);
  /// Smallest value first, bottom last.
  Parts by_value(SetId set);
  SetId part(std::uint32_t index) const { return parts_[index]; }
  Value value_of(SetId part) const { return body(sets_.front(part)).value; }
  Support plurality(SetId set);
  Support heaviest(SetId set);
  MessageId best_ticket(SetId set);
  SetId carried(SetId set);
  SetId carried_by_majority(SetId set, bool as_origins);
  std::uint64_t set_digest(SetId set);
  /// What a party learns from these messages: the valid ones, and all that they carry.
  SetId closure(SetId set);

 private:
  friend class Compaction;

  // The handle's store may be gone, or in use on another thread, so it is not looked at.
  template <typename Handle>
  static const Handle& checked(const Handle& handle) {
    if (handle.execution_ != in_scope_ && in_scope_ != 0) refuse_stale_handle();
    return handle;
  }
  [[noreturn]] static void refuse_stale_handle();
  [[noreturn]] void refuse_unstamped(Kind kind, std::string_view asked) const;

  Body body_of(const Draft& draft, Round now) const;
  ContentId find_body(const Body& body, std::uint64_t hash) const;
  ContentId intern_body(const Body& body);
  MessageId add_message(ContentId content, PartyId signer, bool valid);
  /// Null if that party may sign it.
  const char* flaw_in_signer(const Body& body, PartyId signer) const;
  /// Null for a body of the declared form.
  const char* flaw_in(const Body& body) const;
  /// Whether the kind's messages are for the one round that it declares.
  bool has_one_round(Kind kind) const;
  MessageId find(ContentId content, PartyId signer) const;
  std::uint32_t bucket(Kind kind, std::optional<Round> stamp);
  std::uint64_t content_digest(ContentId content);

  template <typename Keep>
  SetId filter(SetId set, const Keep& keep);
  template <typename Key>
  Parts split(Question question, SetId set, const Key& key);
  template <typename Measure>
  Support best_part(Question question, SetId set, Parts parts, const Measure& measure);
  void weigh_by_signer(SetId set, bool as_origins);

  struct BodyFacts {
    bool well_formed = false;
    /// The buckets of its kind, and of its kind and stamp.
    std::array<std::uint32_t, 2> buckets{};
    std::optional<std::uint64_t> digest;
  };

  // The default model would cost a call for each use of a handle.
  [[gnu::tls_model("initial-exec")]] static constinit thread_local std::uint32_t in_scope_;

  /// Differs between executions, and is never 0.
  std::uint32_t execution_ = 0;
  const Instance* instance_ = nullptr;
  std::uint64_t seed_ = 0;
  Blocks* blocks_ = nullptr;
  SetTable sets_;
  Memo memo_;
  std::vector<Body> bodies_;
  std::vector<BodyFacts> facts_;
  IdIndex body_index_;
  std::vector<Signed> messages_;
  IdIndex message_index_;
  /// The messages of each kind and stamp, so that picking them from a view need not scan it.
  std::vector<std::vector<MessageId>> buckets_;
  std::uint32_t buckets_used_ = 0;
  std::vector<SetId> parts_;
  /// Unstamped kinds that a correct party has sent outside their declared rounds.
  std::vector<Kind> sent_out_of_round_;
  Labels labels_;
  std::vector<std::shared_ptr<Messages>> kept_;

  // Scratch space. No question that fills one of these asks another that fills the same.
  std::vector<std::uint32_t> members_;
  std::vector<std::uint64_t> words_;
  std::vector<std::pair<std::uint64_t, std::uint32_t>> keyed_;
  std::vector<SetId> united_;
  std::vector<SetTable::Weighted> weighted_;
};

}  // namespace sleepysim
