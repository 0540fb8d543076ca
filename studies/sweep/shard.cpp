#include "studies/sweep/shard.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cstdlib>

#include "support/text.hpp"

namespace sleepysim::sweep {
namespace {

Shard checked_shard(std::int64_t index, std::int64_t count, const Place& place) {
  if (index < 1 || index > count || count > most_shards) {
    throw InputError(place, fmt::format("there is no shard {}/{}", index, count),
                     "Shards count from 1 to N, and N is at most " + format_thousands(most_shards));
  }
  return {static_cast<int>(index), static_cast<int>(count)};
}

std::optional<std::int64_t> number_in_variable(const char* name) {
  const char* text = std::getenv(name);
  if (text == nullptr || *text == '\0') return std::nullopt;
  return Node::scalar(text, {name}).integer(0, std::numeric_limits<int>::max());
}

constexpr const char* resubmission_remedy =
    "To run some tasks of an array of N again, add --shards N: task I then runs shard I, from 1";

Shard array_task(std::optional<int> array_size) {
  const auto id = number_in_variable("SLURM_ARRAY_TASK_ID");
  const Place place{"SLURM_ARRAY_TASK_ID"};
  if (array_size) {
    if (id) return checked_shard(*id, *array_size, place);
    throw InputError({"--shards"}, "this is no task of a Slurm job array", "Give --shard I/N");
  }
  if (!id) return {};
  const auto count = number_in_variable("SLURM_ARRAY_TASK_COUNT");
  const auto most = number_in_variable("SLURM_ARRAY_TASK_MAX");
  const auto least = number_in_variable("SLURM_ARRAY_TASK_MIN");
  const auto step =
      std::max<std::int64_t>(1, number_in_variable("SLURM_ARRAY_TASK_STEP").value_or(1));
  if (!least || (!count && !most)) {
    throw InputError(place, "the job array's range is not in the environment",
                     "Give the number of its tasks with --shards N");
  }
  const std::int64_t tasks = most ? (*most - *least) / step + 1 : *count;
  if (tasks != count.value_or(tasks) || (*id - *least) % step != 0) {
    throw InputError(place, "the job array's ids have gaps", resubmission_remedy);
  }
  if (tasks == 1 && *id > 1) {
    throw InputError(place, fmt::format("task {} is alone, and would run the whole grid", *id),
                     resubmission_remedy);
  }
  return checked_shard((*id - *least) / step + 1, tasks, place);
}

/// A part of an array that is submitted again looks like a smaller array, but for its files.
void refuse_other_split(const std::filesystem::path& out, int shards) {
  const std::filesystem::path folder = out.has_parent_path() ? out.parent_path() : ".";
  std::error_code ignored;
  for (const auto& entry : std::filesystem::directory_iterator(folder, ignored)) {
    const int earlier = shard_count_in_name(entry.path()).value_or(shards);
    if (earlier == shards) continue;
    if (!entry.path().filename().string().starts_with(out.stem().string() + ".shard-")) continue;
    throw InputError(
        {out.string()},
        fmt::format("{} shards of it were begun, and this job array has {}", earlier, shards),
        std::string(resubmission_remedy) + ". To start anew, give another --out");
  }
}

Shard parallel_rank() {
  // Open MPI; MPICH and Intel MPI; srun. Slurm sets the step's size only under srun.
  constexpr std::array launchers{std::pair{"OMPI_COMM_WORLD_RANK", "OMPI_COMM_WORLD_SIZE"},
                                 std::pair{"PMI_RANK", "PMI_SIZE"},
                                 std::pair{"SLURM_PROCID", "SLURM_STEP_NUM_TASKS"}};
  // In a shell from `srun --pty`, only one task hears the command.
  const bool interactive = std::getenv("SLURM_PTY_PORT") != nullptr;
  for (const auto& [rank_name, size_name] : launchers) {
    if (interactive && std::string_view(rank_name) == "SLURM_PROCID") continue;
    const auto rank = number_in_variable(rank_name);
    const auto size = number_in_variable(size_name);
    if (rank && size) return checked_shard(*rank + 1, *size, {rank_name});
  }
  return {};
}

}  // namespace

std::string Shard::text() const {
  return fmt::format("{}/{}", index, count);
}

Shard read_shard(const Node& node) {
  const auto parts = split(node.text(), '/');
  const auto index = parse_integer(parts.front());
  const auto count = parse_integer(parts.back());
  if (parts.size() != 2 || !index || !count)
    node.fail(node.describe() + " is not a shard", "Write I/N, as in 1/4");
  return checked_shard(*index, *count, node.place());
}

Launch launch_from_environment(const std::filesystem::path& out, std::optional<int> array_size) {
  const Shard task = array_task(array_size);
  const Shard rank = parallel_rank();
  Launch launch{checked_shard(std::int64_t{task.index - 1} * rank.count + rank.index,
                              std::int64_t{task.count} * rank.count, {"SLURM_ARRAY_TASK_COUNT"})};
  launch.shares_cores = rank.count > 1 && !number_in_variable("SLURM_CPUS_PER_TASK");
  if (number_in_variable("SLURM_ARRAY_TASK_ID")) refuse_other_split(out, launch.shard.count);
  return launch;
}

std::filesystem::path shard_path(const std::filesystem::path& out, Shard shard) {
  return out.parent_path() / fmt::format("{}.shard-{}-of-{}{}", out.stem().string(), shard.index,
                                         shard.count, out.extension().string());
}

std::optional<int> shard_count_in_name(const std::filesystem::path& path) {
  const std::string name = path.filename().string();
  for (const std::string_view piece : split(name, '.')) {
    const auto words = split(piece, '-');
    if (words.size() != 4 || words[0] != "shard" || words[2] != "of") continue;
    const auto count = parse_integer(words[3]).value_or(0);
    if (count >= 1 && count <= most_shards) return static_cast<int>(count);
  }
  return std::nullopt;
}

}  // namespace sleepysim::sweep
