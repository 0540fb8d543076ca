#include "studies/sweep/collection.hpp"

#include <fmt/format.h>

#include <map>
#include <numeric>

#include "studies/sweep/shard.hpp"
#include "support/csv.hpp"
#include "support/text.hpp"

namespace sleepysim::sweep {
namespace {

// "shards 2/4 and 3/4 are missing", with the first few of many.
std::string list_of_gaps(const std::string& noun, const std::vector<RunId>& numbers,
                         const std::string& suffix, const std::string& state) {
  constexpr std::size_t most_named = 20;
  std::vector<std::string> names;
  for (std::size_t at = 0; at < std::min(numbers.size(), most_named); ++at)
    names.push_back(std::to_string(numbers[at]) + suffix);
  if (numbers.size() > most_named)
    names.push_back(format_thousands(numbers.size() - most_named) + " more");
  const bool one = numbers.size() == 1;
  return fmt::format("{}{} {} {} {}", noun, one ? "" : "s", join_in_words(names, "and"),
                     one ? "is" : "are", state);
}

}  // namespace

Collection::Collection(std::vector<std::filesystem::path> files)
    : files_(std::move(files)), is_tidy_(files_.size() == 1) {
  for (std::size_t file = 0; file < files_.size(); ++file) add_file(file);
}

std::size_t Collection::column(std::string_view name) const {
  return RowReader(stamp_.empty() ? files_.front() : stamped_by_).column(name);
}

void Collection::add_file(std::size_t file) {
  // A shard that was stopped at once may have left nothing.
  std::error_code ignored;
  if (files_.size() > 1 && std::filesystem::file_size(files_[file], ignored) == 0) return;
  RowReader reader(files_[file]);
  if (stamp_.empty()) {
    columns_ = reader.columns();
    stamped_by_ = files_[file];
  }
  std::optional<RunId> previous;
  RunId stride = 0;
  while (const auto row = reader.next()) {
    if (previous) {
      stride = std::gcd(stride, row->run - *previous);
      is_tidy_ = is_tidy_ && *previous < row->run;
    } else {
      check_same_grid(reader);
    }
    previous = row->run;
    if (!has(row->run) || replaces(*row, reader)) {
      locations_[row->run] = {static_cast<std::uint64_t>(row->offset), file};
    }
  }
  if (const auto named = shard_count_in_name(files_[file])) stride = *named;
  if (stride > 1) shards_ = std::gcd(shards_, stride);
}

void Collection::check_same_grid(const RowReader& reader) {
  if (stamp_.empty()) {
    stamp_ = reader.stamp();
    locations_.resize(reader.grid_runs());
  }
  if (reader.stamp() == stamp_ && reader.columns() == columns_) return;
  throw InputError(
      reader.place(),
      "these results are from a different grid than those in " + printable(stamped_by_.string()),
      "Merge only the shards of one sweep");
}

// A run that failed once may have been run again.
bool Collection::replaces(const Row& row, const RowReader& reader) const {
  const Location known = locations_[row.run];
  const Row earlier = RowReader(files_[known.file]).row_at(static_cast<std::int64_t>(known.offset));
  const std::size_t status = reader.column("status");
  if (earlier.cells == row.cells || row.cells[status] == "failed") return false;
  if (earlier.cells[status] == "failed") return true;
  throw InputError(reader.place(),
                   fmt::format("run {} has another result in {}", row.run,
                               printable(files_[known.file].string())),
                   "Delete the row that was edited, or that another version of the program wrote");
}

std::string Collection::describe_gaps() const {
  if (stamp_.empty()) return "no run has finished";
  const RunId shards = shards_ > 1 ? shards_ : grid_runs();
  std::vector<RunId> missing;
  std::vector<RunId> unfinished;
  for (RunId shard = 0; shard < shards; ++shard) {
    bool has_some = false;
    bool lacks_some = false;
    for (RunId run = shard; run < grid_runs(); run += shards)
      (has(run) ? has_some : lacks_some) = true;
    if (lacks_some) (has_some ? unfinished : missing).push_back(shards_ > 1 ? shard + 1 : shard);
  }
  const std::string noun = shards_ > 1 ? "shard" : "run";
  const std::string suffix = shards_ > 1 ? fmt::format("/{}", shards_) : "";
  std::vector<std::string> gaps;
  if (!missing.empty()) gaps.push_back(list_of_gaps(noun, missing, suffix, "missing"));
  if (!unfinished.empty()) gaps.push_back(list_of_gaps(noun, unfinished, suffix, "unfinished"));
  return join(gaps, ", and ");
}

void Collection::for_each(const std::function<void(const Row&)>& visit) const {
  constexpr std::size_t most_open_files = 256;
  std::map<std::size_t, RowReader> readers;
  for (const Location location : locations_) {
    if (location.offset == 0) continue;
    const std::size_t file = location.file;
    if (readers.size() == most_open_files && !readers.contains(file))
      readers.erase(std::prev(readers.end()));
    RowReader& reader = readers.try_emplace(file, files_[file]).first->second;
    visit(reader.row_at(static_cast<std::int64_t>(location.offset)));
  }
}

void Collection::write(OutputFile& out) const {
  constexpr std::size_t block_bytes = 1U << 16U;
  std::string block = csv_row(columns_);
  for_each([&](const Row& row) {
    block += csv_row(row.cells);
    if (block.size() >= block_bytes) out.write(std::exchange(block, {}));
  });
  out.write(block);
  out.commit();
}

}  // namespace sleepysim::sweep
