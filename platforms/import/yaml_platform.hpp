// The project's own platform format.
#pragma once

#include "platforms/definition.hpp"
#include "support/node.hpp"

namespace sleepysim::platforms {

PlatformDefinition read_yaml_platform(const Node& document);

/// A name, or a map with `name`. What it leaves out stays as in `site`.
Site read_site(const Node& entry, Site site);
/// A duration with a unit, up to `longest_latency`.
Time read_latency(const Node& node);
/// The ratio of a cable's length to the great circle.
double read_stretch(const Node& node);
double read_weight(const Node& node);

}  // namespace sleepysim::platforms
