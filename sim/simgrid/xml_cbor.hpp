// What passes between `read_simgrid_xml` and its program, as CBOR.
#pragma once

#include <nlohmann/json.hpp>

#include "sim/simgrid/xml_reader.hpp"

namespace sleepysim {

// The text goes in a file of its own, for SimGrid to open.
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(XmlRequest, flat_clusters, named_ends, looped_hosts, most_hosts,
                                   most_groups)

// What there can be a million of is an array, without keys.

inline void to_json(nlohmann::json& json, const Link& link) {
  json = {link.name, link.latency_seconds, link.shared};
  if (link.bytes_per_second) json.push_back(*link.bytes_per_second);
}

inline void from_json(const nlohmann::json& json, Link& link) {
  link = {.name = json.at(0), .latency_seconds = json.at(1), .shared = json.at(2)};
  if (json.size() > 3) link.bytes_per_second = json.at(3).get<double>();
}

inline void to_json(nlohmann::json& json, const XmlPlatform::Hop& hop) {
  json = {hop.from, hop.to, hop.links};
}

inline void from_json(const nlohmann::json& json, XmlPlatform::Hop& hop) {
  hop = {json.at(0), json.at(1), json.at(2).get<std::vector<LinkId>>()};
}

NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Site, name)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(RouteTable::Attachment, group, up, down, loop)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(RouteTable, sites, links, attachments, groups, trunks)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(XmlPlatform, table, missing, hops, routers)

}  // namespace sleepysim
