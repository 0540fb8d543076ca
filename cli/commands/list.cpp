#include <nlohmann/json.hpp>

#include "cli/command.hpp"
#include "reports/json/catalogue_json.hpp"
#include "reports/terminal/catalogue_text.hpp"

namespace sleepysim {

namespace {

const RegisterCommand list_registration({
    .name = "list",
    .summary = "List the protocols, strategies, schedules and platforms",
    .run =
        [](const Arguments&) {
          return Output{.text = catalogue_text(), .json = catalogue_to_json};
        },
});

}  // namespace

}  // namespace sleepysim
