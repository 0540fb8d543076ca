#include "teaching/grade/provenance.hpp"

#include <algorithm>
#include <map>
#include <optional>

#include "support/assets.hpp"
#include "support/text.hpp"
#include "teaching/grade/fingerprint.hpp"
#include "teaching/project/project.hpp"

namespace sleepysim::grading {

namespace {

namespace fs = std::filesystem;

/// By file name.
using Fingerprints = std::map<std::string, std::string>;

Node yaml_asset(const std::string& name) {
  return parse_yaml(std::string(asset(name)), name);
}

bool is_given(const fs::path& file) {
  return file.stem() == "given";
}

struct ShippedLab {
  std::string name;
  Node rubric;
  /// For each file, the fingerprints that it has had in released versions.
  Node released;

  bool has_released(const std::string& file, const std::string& fingerprint) const {
    const Node* known = released.find(file);
    return known != nullptr && std::ranges::count(known->items(), fingerprint, &Node::text) > 0;
  }

  bool has_had_rubric(const std::string& fingerprint) const {
    return fingerprint == fingerprint_of_document(rubric) || has_released(rubric_name, fingerprint);
  }

  /// It has this lab's title, or most of its checks have their names from this lab.
  bool is_like(const Rubric& other) const {
    const auto is_from_here = [&](const Check& check) {
      return std::ranges::any_of(rubric.at("checks").items(), [&](const Node& own) {
        return equal_ignoring_case(own.at("name").text(), check.name);
      });
    };
    return equal_ignoring_case(rubric.at("title").text(), other.title) ||
           2 * std::ranges::count_if(other.checks, is_from_here) > std::ssize(other.checks);
  }

  Fingerprints given() const {
    Fingerprints files;
    for (const fs::path file : asset_names("labs/" + name + "/")) {
      if (is_given(file))
        files[file.filename().string()] = fingerprint_of_code(asset(file.string()));
    }
    return files;
  }
};

std::optional<ShippedLab> shipped_lab_of(const Rubric& rubric, const std::string& fingerprint) {
  const Node released = yaml_asset("teaching/grade/assets/released.yaml");
  std::optional<ShippedLab> alike;
  for (const std::string& name : lab_names()) {
    const Node* files = released.find(name);
    ShippedLab lab{name, yaml_asset("labs/" + name + "/" + rubric_name),
                   files != nullptr ? *files : Node::map()};
    if (lab.has_had_rubric(fingerprint)) return lab;
    if (!alike && lab.is_like(rubric)) alike = std::move(lab);
  }
  return alike;
}

RubricOrigin origin_of(const std::string& fingerprint, const std::optional<ShippedLab>& lab,
                       bool is_named) {
  if (lab && fingerprint == fingerprint_of_document(lab->rubric)) return RubricOrigin::shipped;
  if (lab && lab->has_had_rubric(fingerprint)) return RubricOrigin::earlier;
  if (is_named) return RubricOrigin::teacher;
  return lab ? RubricOrigin::edited : RubricOrigin::unknown;
}

Fingerprints given_in(const fs::path& folder) {
  std::error_code ignored;
  Fingerprints files;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder, ignored)) {
    if (is_given(entry.path()))
      files[entry.path().filename().string()] = fingerprint_of_file(entry.path());
  }
  return files;
}

/// Those beside the teacher's rubric, unless that lies in the student's folder.
Fingerprints given_by_teacher(const Rubric& rubric, const fs::path& folder) {
  std::error_code ignored;
  const fs::path beside = fs::absolute(rubric.file).parent_path();
  return fs::equivalent(beside, folder, ignored) ? Fingerprints() : given_in(beside);
}

std::vector<std::string> edited_given_files(const Rubric& rubric, const fs::path& folder,
                                            const std::optional<ShippedLab>& lab) {
  Fingerprints wanted = given_by_teacher(rubric, folder);
  const bool is_teachers = !wanted.empty();
  if (!is_teachers && lab) wanted = lab->given();
  const Fingerprints found = given_in(folder);
  // A folder has those of one language only.
  const bool has_none =
      std::ranges::none_of(wanted, [&](const auto& file) { return found.contains(file.first); });
  if (has_none && !wanted.empty()) return {"given.*"};
  std::vector<std::string> edited;
  for (const auto& [name, fingerprint] : found) {
    if (!wanted.contains(name) || wanted.at(name) == fingerprint) continue;
    if (is_teachers || !lab || !lab->has_released(name, fingerprint)) edited.push_back(name);
  }
  return edited;
}

}  // namespace

Provenance provenance_of(const Rubric& rubric, const fs::path& folder, bool is_named) {
  const std::optional<ShippedLab> lab = shipped_lab_of(rubric, rubric.fingerprint);
  Provenance provenance{origin_of(rubric.fingerprint, lab, is_named), rubric.fingerprint,
                        edited_given_files(rubric, folder, lab)};
  bool is_edited = provenance.origin == RubricOrigin::edited;
  if (std::error_code ignored; is_named && fs::exists(folder / rubric_name, ignored)) {
    const std::string copy = fingerprint_of_file(folder / rubric_name);
    is_edited = copy != rubric.fingerprint && !(lab && lab->has_had_rubric(copy));
  }
  if (is_edited) provenance.edited.insert(provenance.edited.begin(), rubric_name);
  return provenance;
}

}  // namespace sleepysim::grading
