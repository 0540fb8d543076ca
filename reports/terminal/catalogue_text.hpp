// What `list` prints.
#pragma once

#include <string>

namespace sleepysim {

std::string catalogue_text();

}  // namespace sleepysim
