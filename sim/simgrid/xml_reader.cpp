#include "sim/simgrid/xml_reader.hpp"

#include <fmt/format.h>

#include "sim/simgrid/xml_cbor.hpp"
#include "support/process.hpp"
#include "support/system.hpp"
#include "support/text.hpp"

namespace sleepysim {
namespace {

constexpr ProcessLimits xml_program_limits{.wall_seconds = 30, .memory_bytes = 2'000'000'000};

/// SimGrid writes "Parse error at FILE:LINE: reason", or just the reason.
[[noreturn]] void refuse_xml(std::string_view complaint, ExitStatus status, Place place) {
  if (status.out_of_wall_time()) {
    throw InputError(place,
                     fmt::format("SimGrid needs over {} s to route this platform",
                                 xml_program_limits.wall_seconds),
                     "Make it smaller: a host can hold any number of parties");
  }
  if (const auto path = complaint.find(ProcessStreams::channel_path); path != std::string::npos) {
    const std::vector<std::string_view> parts = split(complaint.substr(path), ':');
    if (parts.size() > 2) {
      place.line = static_cast<int>(parse_integer(parts[1]).value_or(0));
      complaint.remove_prefix(parts[2].data() - complaint.data());
    }
  }
  std::string_view reason = trim(split(trim(complaint), '\n').front()).substr(0, 300);
  reason = reason.substr(0, reason.find(" (0x"));  // an address, which differs from run to run
  while (reason.ends_with('.') || reason.ends_with('?')) reason.remove_suffix(1);
  throw InputError(place,
                   "SimGrid cannot read or route this platform: " +
                       (reason.empty() ? "it crashed" : printable(reason)),
                   "Correct the file, so that SimGrid has a route between every two hosts");
}

}  // namespace

XmlPlatform read_simgrid_xml(const XmlRequest& request, const Place& place) {
  std::string question;
  nlohmann::json::to_cbor(request, question);
  const ScratchFile in(question);
  const ScratchFile out;
  const ScratchFile errors;
  const ScratchFile platform(request.text);
  const std::string program = (os::library_folder() / SLEEPYSIM_XML_PROGRAM).string();
  const ExitStatus status =
      ChildProcess({program, ProcessStreams::channel_path},
                   {in.descriptor(), out.descriptor(), errors.descriptor(), platform.descriptor()},
                   xml_program_limits)
          .wait();
  if (status.code == ExitStatus::cannot_start) {
    throw InputError({program}, "this part of sleepysim cannot be started",
                     "Build or install sleepysim again");
  }
  const auto answer =
      nlohmann::json::from_cbor(out.content(), /*strict=*/true, /*allow_exceptions=*/false);
  if (answer.is_discarded()) refuse_xml(errors.content(), status, place);
  return answer.get<XmlPlatform>();
}

}  // namespace sleepysim
