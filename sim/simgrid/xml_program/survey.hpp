#pragma once

#include <string>

#include "sim/simgrid/xml_reader.hpp"

namespace sleepysim {

/// Creates the process's engine and loads the file at `path` into it. SimGrid may abort.
XmlPlatform survey_simgrid_xml(const XmlRequest& request, const std::string& path);

}  // namespace sleepysim
