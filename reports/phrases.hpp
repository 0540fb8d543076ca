// Times, messages and faults in the words that the terminal, `--explain` and the pages share.
#pragma once

#include <string>
#include <vector>

#include "runner/run.hpp"
#include "sim/chain/blocks.hpp"

namespace sleepysim {

/// A length of time in the model's unit: "41.7 ms", "3 ticks", or under `lockstep` "3 rounds".
std::string span_text(const NetworkSpec& network, Time span);
/// "41.7 ms", "tick 3", or under `lockstep` "round 3".
std::string instant_text(const NetworkSpec& network, Time time);

/// What a chain's protocol calls the steps of its chain: "slot" or "view".
const char* slot_word(const Instance& instance);
/// As in "party 3's block of slot 5". In a chain of broadcasts it names the value too.
std::string block_name(const Instance& instance, const BlockData& block);
/// What follows a kind's name: the value, or the block that it names. Empty for a kind that holds
/// none.
std::string value_text(const KindInfo& kind, Value value);
/// "echo 1", "vote for party 3's block of slot 5", or "vote bottom (view 5)".
std::string content_text(const KindInfo& kind, Value value, Round stamp);
std::string content_text(const Instance& instance, Content content);
/// The value, and in a graded agreement its grade.
std::string decision_text(const Instance& instance, const Decision& decision);
/// A property's name for reading: "good-case latency", "reorg resilience".
std::string property_label(const std::string& name);

/// A partition or a link's fault.
struct FaultPhrase {
  Time from = 0;
  Time until = never;
  /// As in "partition 0-3 | 4-7" or "link Marseille - Suez down".
  std::string what;
};

/// In the order of their starts.
std::vector<FaultPhrase> fault_phrases(const Scenario& scenario);
/// What the fault is, and when.
std::string fault_text(const NetworkSpec& network, const FaultPhrase& fault);
/// A phrase each for the transport, the spread, GST and skew, where they are not the default.
std::vector<std::string> network_traits(const NetworkSpec& network);

/// As PartySet::text, but a long list ends in "and 57 more".
std::string brief_text(const PartySet& parties);

}  // namespace sleepysim
