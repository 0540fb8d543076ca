// The lines of a trace file, and the definitions that its events refer to.
#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "sim/model/instance.hpp"
#include "support/json.hpp"
#include "support/output_file.hpp"

namespace sleepysim {

std::string trace_integer(std::int64_t number);
std::string trace_value(Value value);
std::string trace_json(const Json& json);

class TraceLines {
 public:
  /// Of a message that belongs to no slot of a repeated broadcast.
  static constexpr int no_slot = -1;

  TraceLines(const Instance& instance, OutputFile& file);

  void write(std::string_view line);
  void flush();
  const std::string& quoted_name(Kind kind) const { return kinds_[kind.index]; }

  // Each `define` writes its line the first time only, after the lines of what it refers to.

  /// Two slots' messages differ even where they say the same.
  int define(const Message& message, int slot);
  int define(const PartySet& group);

 private:
  /// Ids by digest, which unlike a handle stays the same when a chain moves to a fresh store.
  struct Defined {
    std::unordered_map<std::uint64_t, int> messages;
    std::unordered_map<std::uint64_t, int> bundles;
  };

  int define(Messages bundle, int slot);
  std::string message_body(const Message& message, int slot);

  const Instance& instance_;
  OutputFile& file_;
  std::string buffer_;
  std::vector<std::string> kinds_;
  std::map<int, Defined> by_slot_;
  int message_count_ = 0;
  int bundle_count_ = 0;
  std::map<std::vector<PartyId>, int> groups_;
};

}  // namespace sleepysim
