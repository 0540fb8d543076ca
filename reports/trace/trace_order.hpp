// The events of a trace, in the order in which they are written.
#pragma once

#include <vector>

#include "runner/run.hpp"
#include "sim/chain/blocks.hpp"

namespace sleepysim {

/// In the order in which the events of one instant are written.
enum class TraceEvent {
  round,
  opening_fall,
  shift,
  fault_end,
  fault_start,
  gst,
  block,
  turn,
  decide,
  send,
  halt,
  fall,
  corrupt_send,
  prefer,
  reorg,
  confirm,
  conflict,
  confirmed_by_all,
};

struct TraceEntry {
  Time time = 0;
  Round round = 0;
  TraceEvent event = TraceEvent::round;
  /// The shift, party, dispatch, turn, fault or block, or the place in a list of the ChainRecord.
  int index = 0;
  /// The slot of a repeated broadcast whose record `index` points into, if any.
  int slot = -1;
};

/// Parents come before their children. Empty unless the protocol makes blocks.
std::vector<const BlockData*> traced_blocks(const Record& record);
/// Faults are numbered with the partitions first. A turn stands for all that happens in it.
std::vector<TraceEntry> trace_entries(const Outcome& outcome);

}  // namespace sleepysim
