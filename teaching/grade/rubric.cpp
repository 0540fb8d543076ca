#include "teaching/grade/rubric.hpp"

#include <algorithm>
#include <limits>

#include "runner/scenario/scenario.hpp"
#include "sim/model/limits.hpp"
#include "studies/search/search.hpp"
#include "support/format_version.hpp"
#include "support/text.hpp"
#include "teaching/grade/fingerprint.hpp"

namespace sleepysim::grading {

namespace {

constexpr std::int64_t most_executions = 1'000'000'000;

int small_integer(const Node& node, int least, int most) {
  return static_cast<int>(node.integer(least, most));
}

std::vector<Node> one_or_several(const Node& node) {
  return node.is_list() ? node.items() : std::vector<Node>(1, node);
}

std::vector<std::string> read_names(const Node& node) {
  std::vector<std::string> names;
  for (const Node& name : one_or_several(node)) names.push_back(name.text());
  return names;
}

Problem read_problem(const Node& node) {
  return static_cast<Problem>(
      node.choice({"broadcast", "agreement", "reliable-broadcast", "graded-agreement", "log"}));
}

Participation read_participation(const Node& node) {
  return static_cast<Participation>(node.choice({"static", "unknown", "stable", "dynamic"}));
}

Claims read_claims(const Node& node) {
  node.allow_only({"protocol", "problem", "latency", "participation", "synchrony", "event_driven",
                   "halts", "relays", "leaders_in_turn", "open_kinds"});
  Claims claims{node.at("protocol").text()};
  claims.problem = read_problem(node.at("problem"));
  if (claims.problem != Problem::log || node.find("latency") != nullptr) {
    claims.latency = small_integer(node.at("latency"), 0, limits::rounds);
  }
  if (const Node* model = node.find("participation"))
    claims.participation = read_participation(*model);
  if (const Node* model = node.find("synchrony")) {
    claims.synchrony = static_cast<SynchronyModel>(
        model->choice({"synchronous", "partially-synchronous", "asynchronous"}));
  }
  if (const Node* flag = node.find("event_driven")) claims.event_driven = flag->boolean();
  if (const Node* flag = node.find("halts")) claims.halts = flag->boolean();
  if (const Node* flag = node.find("relays")) claims.relays = flag->boolean();
  if (const Node* flag = node.find("leaders_in_turn")) claims.leaders_in_turn = flag->boolean();
  if (const Node* kinds = node.find("open_kinds")) claims.open_kinds = read_names(*kinds);
  return claims;
}

PythonFile read_python_file(const Node::Entry& entry) {
  const std::filesystem::path path = entry.key.text();
  if (path.is_absolute() || std::count(path.begin(), path.end(), "..") > 0) {
    entry.key.fail("code is loaded only from inside the lab's folder",
                   "Give a path from there, without '..'");
  }
  return {entry.key.text(), read_names(entry.value)};
}

SameView read_same_view(const Node& node) {
  node.allow_only({"file", "parties", "round", "expect"});
  SameView same{node.at("file").text(), node.at("parties"),
                small_integer(node.at("round"), 0, limits::rounds)};
  if (const Node* expect = node.find("expect")) same.expect = *expect;
  return same;
}

Sizes read_sizes(const Node& node, const Check& check) {
  node.allow_only({"from", "to", "draw", "up_to", "search"});
  Sizes sizes{.from = small_integer(node.at("from"), 1, max_search_parties)};
  sizes.to = small_integer(node.at("to"), sizes.from, max_search_parties);
  if (node.find("draw") != nullptr || node.find("up_to") != nullptr) {
    const Node& up_to = node.at("up_to");
    sizes.up_to = small_integer(up_to, 1, max_search_parties);
    if (sizes.up_to <= sizes.to) up_to.fail("sizes are drawn from above 'to'", "Give a larger one");
    sizes.draw = small_integer(node.at("draw"), 1, sizes.up_to - sizes.to);
  }
  sizes.search = check.search.value_or(0);
  if (const Node* search = node.find("search")) {
    if (!check.search) search->fail("this check is no search", "Leave it out");
    sizes.search = search->integer(1, most_executions);
  }
  return sizes;
}

GroupSize read_group_size(const Node::Entry& entry) {
  if (parse_integer(entry.value.text())) {
    return {entry.key, GroupSize::Rule::count, small_integer(entry.value, 0, limits::parties)};
  }
  return {entry.key, entry.value.choice({"f", "rest"}) == 0 ? GroupSize::Rule::most_corrupt
                                                            : GroupSize::Rule::rest};
}

void read_sizing(const Node& node, Check& check) {
  if (const Node* sizes = node.find("sizes")) {
    check.sizes = read_sizes(*sizes, check);
    if (takes_key(check, "parties") || check.same_view) {
      sizes->fail("the student's file sets the size here", "Leave out 'sizes'");
    }
  }
  if (const Node* groups = node.find("group_sizes")) {
    for (const Node::Entry& group : groups->entries())
      check.group_sizes.push_back(read_group_size(group));
    if (takes_key(check, "groups") || check.same_view) {
      groups->fail("the student's file sets the groups here", "Leave out 'group_sizes'");
    }
  }
}

void read_conditions(const Node& node, Check& check) {
  if (const Node* most = node.find("most_parties")) {
    check.most_parties = small_integer(*most, 1, limits::parties);
  }
  if (const Node* most = node.find("most_rounds")) {
    check.most_rounds = small_integer(*most, 0, limits::rounds);
  }
  if (const Node* least = node.find("least_confirmed")) {
    check.least_confirmed = small_integer(*least, 1, limits::chain_rounds);
  }
  if (const Node* seeds = node.find("seeds")) check.seeds = small_integer(*seeds, 1, 100'000);
  if (const Node* slack = node.find("slack")) check.slack = slack->share();
  if (const Node* within = node.find("within")) check.within = within->nanoseconds();
  if (const Node* same = node.find("same_view")) check.same_view = read_same_view(*same);
  if (const Node* problem = node.find("problem")) check.problem = read_problem(*problem);
}

Check read_check(const Node& node) {
  Check check;
  if (const Node* search = node.find("search")) {
    node.allow_only(
        {"name", "points", "hint", "scenario", "search", "sizes", "needs", "participation"});
    if (const Node* model = node.find("participation"))
      check.participation = read_participation(*model);
    check.search = search->integer(1, most_executions);
  } else {
    node.allow_only({"name", "points", "hint", "scenario", "search", "file", "keys", "most_parties",
                     "slack", "within", "same_view", "seeds", "most_rounds", "least_confirmed",
                     "sizes", "group_sizes", "needs", "problem"});
    read_conditions(node, check);
  }
  if (check.seeds && node.find("same_view") != nullptr) {
    node.at("seeds").fail("views are compared in one run", "Leave out 'seeds' or 'same_view'");
  }
  check.name = node.at("name").text();
  check.points = small_integer(node.at("points"), 0, 1000);
  if (const Node* hint = node.find("hint")) check.hint = hint->text();
  check.scenario = node.at("scenario");
  if (!check.search && check.scenario.find("expect") == nullptr) {
    check.scenario.fail("this check tests nothing", "Give its scenario an 'expect'");
  }
  if (node.find("file") != nullptr || node.find("keys") != nullptr || check.same_view) {
    check.file = node.at("file").text();
    for (const Node& key : node.at("keys").items()) check.keys.push_back(key.text());
  }
  read_sizing(node, check);
  return check;
}

std::vector<int> read_needs(const Node& node, int earlier_checks) {
  std::vector<int> numbers;
  for (const Node& number : one_or_several(node)) {
    numbers.push_back(small_integer(number, 1, std::numeric_limits<int>::max()));
    if (numbers.back() > earlier_checks) {
      number.fail("check " + number.text() + " does not come before this one",
                  "Give the number of an earlier check, counted from 1");
    }
  }
  return numbers;
}

const Node* find_path(const Node& document, const std::string& path) {
  const Node* node = &document;
  for (const std::string_view key : split(path, '.')) {
    node = node->is_null() ? nullptr : node->find(key);
    if (node == nullptr) break;
  }
  return node;
}

void require_match(const Node& submitted, const Check& check, const std::string& key) {
  const Node* theirs = find_path(submitted, key);
  const Node* ours = find_path(check.scenario, key);
  if (theirs == nullptr || ours == nullptr || takes_key(check, key)) return;
  if (equal_ignoring_case(to_flow_yaml(*theirs), to_flow_yaml(*ours))) return;
  theirs->fail("this task's '" + key + "' is " + ours->describe() + ", not " + theirs->describe(),
               "Change it back");
}

}  // namespace

Rubric load_rubric(const std::filesystem::path& file) {
  const Node document = load_yaml(file);
  format_version::check_document(document, format_version::rubric);
  document.allow_only({"version", "title", "program", "python", "cpu_seconds", "claims",
                       "must_match", "within_corruption", "checks"});

  Rubric rubric{.file = file,
                .title = document.at("title").text(),
                .fingerprint = fingerprint_of_document(document)};
  if (const Node* program = document.find("program")) rubric.program = program->text();
  if (const Node* python = document.find("python")) {
    for (const Node::Entry& file : python->entries())
      rubric.python.push_back(read_python_file(file));
  }
  if (const Node* seconds = document.find("cpu_seconds")) {
    rubric.cpu_seconds = small_integer(*seconds, 1, 3600);
  }
  if (const Node* claims = document.find("claims")) {
    for (const Node& one : one_or_several(*claims)) rubric.claims.push_back(read_claims(one));
  }
  if (const Node* keys = document.find("must_match")) rubric.must_match = read_names(*keys);
  if (const Node* flag = document.find("within_corruption"))
    rubric.within_corruption = flag->boolean();
  const Node& checks = document.at("checks");
  for (const Node& node : checks.items()) {
    Check check = read_check(node);
    if (const Node* needs = node.find("needs"))
      check.needs = read_needs(*needs, static_cast<int>(rubric.checks.size()));
    rubric.checks.push_back(std::move(check));
  }
  if (rubric.checks.empty()) checks.fail("there are no checks", "List at least one");
  return rubric;
}

bool takes_key(const Check& check, std::string_view key) {
  return std::ranges::any_of(
      check.keys, [&](const std::string& taken) { return equal_ignoring_case(taken, key); });
}

Node document_of(const Rubric& rubric, const Check& check, const std::filesystem::path& folder,
                 const std::string& file) {
  Node document = check.scenario;
  if (file.empty()) return document;
  const Node submitted = load_scenario_document((folder / file).lexically_normal());
  for (const std::string& key : rubric.must_match) require_match(submitted, check, key);
  bool is_empty = !check.keys.empty();
  for (const std::string& key : check.keys) {
    const Node* value = find_path(submitted, key);
    if (value == nullptr) continue;
    document.set_path(key, *value);
    is_empty = is_empty && value->is_null();
  }
  if (is_empty)
    submitted.fail("this file holds no answer", "Set " + join_in_words(check.keys, "or"));
  return document;
}

}  // namespace sleepysim::grading
