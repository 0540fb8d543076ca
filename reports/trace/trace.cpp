#include "reports/trace/trace.hpp"

#include <fmt/format.h>

#include <map>
#include <nlohmann/json.hpp>
#include <utility>

#include "reports/trace/trace_lines.hpp"
#include "reports/trace/trace_order.hpp"
#include "reports/trace/turns.hpp"
#include "sim/chain/chain_record.hpp"
#include "support/format_version.hpp"

namespace sleepysim {
namespace {

class TraceWriter {
 public:
  TraceWriter(const Outcome& outcome, OutputFile& file)
      : outcome_(outcome),
        record_(outcome.record),
        lines_(*record_.instance, file),
        blocks_(traced_blocks(record_)) {}

  void write() {
    write_header();
    for (const TraceEntry& entry : trace_entries(outcome_)) write_entry(entry);
    Json end{{"event", "end"}, {"rounds", record_.rounds.size()}, {"fault", nullptr}};
    if (const auto& fault = record_.fault) {
      end["fault"] = {{"party", fault->party}, {"round", fault->round}, {"what", fault->what}};
    }
    lines_.write(trace_json(end));
    lines_.flush();
  }

 private:
  /// How far the parties of one execution have come in their turns.
  struct Progress {
    std::vector<int> views;
    std::vector<const Reaction*> halting;
  };

  const Record& record_of(const TraceEntry& entry) const {
    return entry.slot < 0 ? record_ : record_.slots[entry.slot];
  }

  void write_event(std::string_view name, const TraceEntry& at, std::string_view fields) {
    lines_.write(fmt::format(R"({{"event":"{}","round":{},"time":{}{}{}{}}})", name, at.round,
                             trace_integer(at.time),
                             at.slot < 0 ? "" : fmt::format(R"(,"slot":{})", at.slot),
                             fields.empty() ? "" : ",", fields));
  }

  void write_of_party(std::string_view name, const TraceEntry& at, PartyId party,
                      std::string_view further = "") {
    write_event(name, at, fmt::format(R"("party":{}{})", party, further));
  }

  void write_header() {
    Json header{{"event", "start"},
                {"version", format_version::trace},
                {"parties", record_.parties.size()},
                {"corrupt", record_.corrupt_at(0).ids()},
                {"time_unit", outcome_.deployment ? "nanoseconds" : "ticks"},
                {"delta", record_.delta},
                {"scenario", scenario_to_json(outcome_.scenario)}};
    if (!record_.clock_lags.empty()) header["clock_lags"] = record_.clock_lags;
    lines_.write(trace_json(header));
  }

  void write_entry(const TraceEntry& entry) {
    switch (entry.event) {
      case TraceEvent::round: return write_round(entry);
      case TraceEvent::shift:
        return write_changes(entry, record_.rounds[entry.round].shifts[entry.index].awake);
      case TraceEvent::opening_fall:
      case TraceEvent::fall:
        awake_.erase(entry.index);
        return write_of_party("corrupt", entry, entry.index,
                              fmt::format(R"(,"after_step":{})", entry.event == TraceEvent::fall));
      case TraceEvent::fault_start: return write_fault("fault_start", entry);
      case TraceEvent::fault_end: return write_fault("fault_end", entry);
      case TraceEvent::gst: return write_event("gst", entry, "");
      case TraceEvent::block: return write_block(entry);
      case TraceEvent::turn: return write_turn(entry);
      case TraceEvent::decide: return write_decision(entry, entry.index);
      case TraceEvent::corrupt_send:
      case TraceEvent::send: return write_sends(entry, record_of(entry).dispatches[entry.index]);
      case TraceEvent::halt: return write_of_party("halt", entry, entry.index);
      case TraceEvent::prefer: return write_move("prefer", entry, record_.chain->preferences);
      case TraceEvent::confirm: return write_move("confirm", entry, record_.chain->confirmations);
      case TraceEvent::reorg: return write_reorg(entry);
      case TraceEvent::conflict: return write_conflict(entry);
      case TraceEvent::confirmed_by_all:
        return write_event("confirmed_by_all", entry,
                           block_fields(*record_.chain->log[entry.index].block));
    }
  }

  void write_round(const TraceEntry& entry) {
    const PartySet& awake = record_.rounds[entry.round].awake;
    write_event("round", entry, fmt::format(R"("awake":{})", awake.size()));
    // So that each correct party starts with a `wake` or a `sleep`.
    if (entry.round == 0)
      awake_ =
          PartySet::all(static_cast<int>(record_.parties.size())) - record_.corrupt_at(0) - awake;
    // A party that falls now has a line for that, and none for sleep.
    const int before = entry.round == 0 ? 0 : record_.rounds[entry.round - 1].corrupt;
    if (record_.rounds[entry.round].corrupt > before) awake_ -= record_.corrupt_at(entry.round);
    write_changes(entry, awake);
  }

  void write_changes(const TraceEntry& entry, const PartySet& awake) {
    for (const PartyId party : (awake - awake_) | (awake_ - awake))
      write_of_party(awake.contains(party) ? "wake" : "sleep", entry, party);
    awake_ = awake;
  }

  void write_fault(std::string_view name, const TraceEntry& entry) {
    const FaultsSpec& faults = outcome_.scenario.network.faults;
    std::string what;
    if (entry.index < std::ssize(faults.partitions)) {
      std::vector<int> sides;
      for (const PartySet& side : faults.partitions[entry.index].sides)
        sides.push_back(lines_.define(side));
      what = R"("partition":)" + trace_json(sides);
    } else {
      const LinkFaultSpec& fault = faults.links[entry.index - faults.partitions.size()];
      what =
          fmt::format(R"("link":{},"down":{})", trace_json(node_to_json(fault.link)), fault.down);
    }
    write_event(name, entry, fmt::format(R"("fault":{},{})", entry.index, what));
  }

  void write_turn(const TraceEntry& entry) {
    const Record& own = record_of(entry);
    const Reaction& turn = own.reactions[entry.index];
    Progress& progress = progress_[entry.slot];
    if (progress.views.empty())
      progress = {std::vector<int>(own.parties.size()), history::halting_turns(own)};
    write_of_party("turn", entry, turn.party, cause_fields(entry, turn));
    if (std::exchange(progress.views[turn.party], turn.view) != turn.view)
      write_of_party("view", entry, turn.party, fmt::format(R"(,"view":{})", turn.view));
    if (turn.decided) write_decision(entry, turn.party);
    for (const Dispatch& dispatch : turn.dispatches) write_sends(entry, dispatch);
    if (progress.halting[turn.party] == &turn) write_of_party("halt", entry, turn.party);
  }

  std::string cause_fields(const TraceEntry& entry, const Reaction& turn) {
    std::string fields = fmt::format(R"(,"cause":"{}")", history::name_of_cause(turn.cause));
    if (turn.cause == Reaction::Cause::timer) fields += fmt::format(R"(,"timer":{})", turn.number);
    if (turn.cause == Reaction::Cause::quorum) fields += fmt::format(R"(,"size":{})", turn.number);
    if (!turn.message || !turn.carrier) return fields;
    fields += fmt::format(R"(,"message":{})", lines_.define(*turn.message, entry.slot));
    if (turn.carrier != turn.message)
      fields += fmt::format(R"(,"inside":{})", lines_.define(*turn.carrier, entry.slot));
    return fields + R"(,"sent":)" + trace_integer(entry.time - turn.time + turn.sent);
  }

  void write_decision(const TraceEntry& entry, PartyId party) {
    const auto& decision = record_of(entry).parties[party].decision;
    if (!decision) return;
    const bool is_graded = record_.instance->info().problem == Problem::graded_agreement;
    write_of_party("decide", entry, party,
                   fmt::format(R"(,"value":{},"by_fallback":{}{})", trace_value(decision->value),
                               decision->by_fallback,
                               is_graded ? fmt::format(R"(,"grade":{})", decision->grade) : ""));
  }

  void write_sends(const TraceEntry& entry, const Dispatch& dispatch) {
    const bool to_all = dispatch.to.size() == std::ssize(record_.parties);
    std::string delivery = to_all ? "null" : std::to_string(lines_.define(dispatch.to.to_set()));
    if (dispatch.delay) delivery += R"(,"delay":)" + trace_integer(*dispatch.delay);
    if (dispatch.relayed) delivery += R"(,"relayed":true)";
    for (const Message& message : dispatch.messages.list()) {
      const int id = lines_.define(message, entry.slot);
      write_of_party("send", entry, message.signer(),
                     fmt::format(R"(,"kind":{},"value":{},"message":{},"to":{})",
                                 lines_.quoted_name(message.kind()), trace_value(message.value()),
                                 id, delivery));
    }
  }

  static std::string block_fields(const BlockData& block) {
    return fmt::format(R"("block":{},"height":{})", block.id, block.height);
  }

  void write_block(const TraceEntry& entry) {
    const BlockData& block = *blocks_[entry.index];
    write_of_party(
        "block", entry, block.proposer,
        fmt::format(R"(,{},"parent":{},"slot":{},"value":{},"transactions":{},"corrupt":{})",
                    block_fields(block), block.parent->id, block.slot, trace_value(block.payload),
                    trace_integer(block.transactions - block.parent->transactions),
                    !block.by_correct));
  }

  void write_move(std::string_view name, const TraceEntry& entry,
                  const std::vector<ChainMove>& moves) {
    const ChainMove& move = moves[entry.index];
    write_of_party(name, entry, move.party, "," + block_fields(*move.block));
  }

  void write_reorg(const TraceEntry& entry) {
    const Reorg& reorg = record_.chain->reorgs[entry.index];
    write_of_party("reorg", entry, reorg.party,
                   fmt::format(R"(,{},"head":{})", block_fields(*reorg.block), reorg.head->id));
  }

  void write_conflict(const TraceEntry& entry) {
    const std::optional<Conflict>& conflict = record_.chain->conflict;
    if (!conflict) return;
    write_of_party("conflict", entry, conflict->later.party,
                   fmt::format(R"(,{},"other_party":{},"other_block":{})",
                               block_fields(*conflict->later.block), conflict->earlier.party,
                               conflict->earlier.block->id));
  }

  const Outcome& outcome_;
  const Record& record_;
  TraceLines lines_;
  std::vector<const BlockData*> blocks_;
  PartySet awake_;
  /// By slot.
  std::map<int, Progress> progress_;
};

}  // namespace

void write_trace(const Outcome& outcome, OutputFile& file) {
  TraceWriter(outcome, file).write();
}

}  // namespace sleepysim
