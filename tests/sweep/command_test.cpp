#include <gmock/gmock.h>

#include "support/text.hpp"
#include "tests/harness/harness.hpp"

namespace sleepysim::testing {
namespace {

using ::testing::HasSubstr;

class SweepCommand : public ::testing::Test {
 protected:
  SweepCommand() {
    folder_.write("s.yaml",
                  "protocol: bb2\nparties: 10\nadversary: {corrupt: 20%, participation: iid, "
                  "strategy: random}\n"
                  "sweep: {protocol: [bb2, bb3], network.model: [lockstep, route], repeats: 3}\n");
  }

  /// In the test's folder, with the program on the path.
  Finished shell(const std::string& script) const {
    return run_program({"bash", "-c", "root=$PWD; cd \"$1\" && PATH=$2:$PATH && " + script, "bash",
                        folder_.path(), build_directory()});
  }
  std::string file(const std::string& name) const { return read_file(folder_.path(name)); }
  std::string unbroken(const std::string& options = "") const {
    EXPECT_EQ(shell("sleepysim sweep s.yaml --jobs 1 --out whole.csv " + options).status, 0);
    return file("whole.csv");
  }

 private:
  TemporaryFolder folder_;
};

TEST_F(SweepCommand, GivesTheSameBytesAtAnyJobs) {
  EXPECT_THAT(shell("sleepysim sweep s.yaml --jobs 3 --out a.csv --json").out,
              HasSubstr("\"runs\": 12"));
  EXPECT_EQ(file("a.csv"), unbroken());
}

TEST_F(SweepCommand, PrintsTheCommandThatRepeatsAViolation) {
  const Finished swept = shell(
      "sleepysim sweep \"$root/scenarios/ba2-one-traitor.yaml\" --seed 4 --set "
      "'sweep.protocol=[ba3, ba2]' --out a.csv");
  EXPECT_EQ(swept.status, 1);
  const auto start = swept.out.find("sleepysim run");
  ASSERT_NE(start, std::string::npos) << swept.out << swept.err;
  const Finished replayed =
      shell(swept.out.substr(start, swept.out.find('\n', start) - start) + " --json");
  EXPECT_EQ(replayed.status, 1) << replayed.err;
  const std::string rows = file("a.csv");
  EXPECT_THAT(replayed.out,
              HasSubstr("\"seed\": " + std::string(split(split(rows, '\n')[2], ',')[3])));
}

TEST_F(SweepCommand, ResumesAfterCtrlCAKillAndAFullDisk) {
  const std::string more = "--set sweep.repeats=200";
  const std::string sweep = "sleepysim sweep s.yaml --jobs 1 --out a.csv " + more;
  const auto stopped_by = [&](const std::string& signal) {
    return shell(
        "set -m; touch a.csv; size=$(wc -c < a.csv); " + sweep + " & " +
        "while kill -0 $! && [ $(wc -c < a.csv) -lt $((size + 1000)) ]; do :; done; kill -" +
        signal + " -- -$!; wait $!");
  };
  const Finished full = shell("ulimit -f 2; " + sweep);
  EXPECT_EQ(full.status, 2);
  EXPECT_THAT(full.err, HasSubstr("Make room"));
  EXPECT_TRUE(file("a.csv").ends_with('\n'));
  EXPECT_THAT(stopped_by("INT").out, HasSubstr("The same command resumes"));
  EXPECT_EQ(stopped_by("TERM").status, 143);
  EXPECT_EQ(stopped_by("KILL").status, 137);
  EXPECT_THAT(shell(sweep).out, HasSubstr("from before"));
  EXPECT_EQ(file("a.csv"), unbroken(more));
}

TEST_F(SweepCommand, RefusesABadShard) {
  for (const std::string shard : {"0/2", "3/2", "1/0", "2", "a/b", "1/2/3"}) {
    EXPECT_EQ(shell("sleepysim sweep s.yaml --out a.csv --shard " + shard).status, 2) << shard;
  }
  EXPECT_EQ(shell("test -e a.csv").status, 1);
}

TEST_F(SweepCommand, MergeNamesWhatIsMissing) {
  const auto run_shard = [&](const std::string& index) {
    shell("sleepysim sweep s.yaml --shard " + index + "/3 --out p" + index + ".csv");
  };
  const std::string merge = "sleepysim merge p?.csv --out all.csv";
  run_shard("1");
  run_shard("3");
  const Finished lacking = shell("sed -i '$d' p3.csv; " + merge);
  EXPECT_EQ(lacking.status, 2);
  EXPECT_THAT(lacking.err, HasSubstr("shard 2/3 is missing, and shard 3/3 is unfinished"));
  EXPECT_EQ(shell("test -e all.csv").status, 1);
  run_shard("2");
  run_shard("3");
  EXPECT_EQ(shell("cp p1.csv p4.csv; sed -i 's/$/\\r/' p2.csv; " + merge).status, 0);
  EXPECT_EQ(file("all.csv"), unbroken());
  EXPECT_THAT(shell("sed -i '2s/,true,/,false,/' p4.csv; " + merge).err,
              HasSubstr("p4.csv:2: run 0 has another result"));
  EXPECT_THAT(
      shell("sleepysim sweep s.yaml --seed 1 --out q.csv; sleepysim merge p1.csv q.csv").err,
      HasSubstr("different grid"));
}

TEST_F(SweepCommand, MergeRefusesNumbersThatASpreadsheetReformatted) {
  const std::string saved = "tr , ';' < \"$root/tests/sweep/fixtures/version-1.csv\" | sed '2s/";
  const std::string merge = "/' > a.csv; sleepysim merge a.csv --partial";
  EXPECT_EQ(shell(saved + "true/TRUE" + merge).status, 0);
  EXPECT_THAT(shell(saved + ";2;;;/;2.000;;;" + merge).err,
              HasSubstr("a.csv:2: another program has changed 'latency_rounds'"));
}

TEST_F(SweepCommand, TakesItsShardFromASlurmArray) {
  const std::string array = "export SLURM_ARRAY_TASK_{MIN=0,MAX=4,STEP=2,COUNT=3}; ";
  const std::string task = "bash \"$root/docs/examples/sweep.slurm\" s.yaml a.csv";
  const Finished ran = shell(array + "for id in 0 2 4; do SLURM_ARRAY_TASK_ID=$id " + task +
                             "; done; sleepysim merge a.shard-{1,2,3}-of-3.csv --out a.csv");
  EXPECT_EQ(ran.status, 0) << ran.err;
  EXPECT_EQ(file("a.csv"), unbroken());
  EXPECT_THAT(shell(array + "SLURM_ARRAY_TASK_ID=0 SLURM_ARRAY_TASK_COUNT=2 " + task).err,
              HasSubstr("gaps"));
}

TEST_F(SweepCommand, AResubmittedSlurmTaskRunsItsShardOrIsRefused) {
  const auto task = [&](const std::string& array, const std::string& options = "") {
    return shell("export SLURM_ARRAY_TASK_{" + array + "}; sleepysim sweep s.yaml --out a.csv " +
                 options);
  };
  const std::string seventh = "ID=7,MIN=7,MAX=7,COUNT=1";
  EXPECT_THAT(task(seventh).err, HasSubstr("task 7 is alone"));
  EXPECT_THAT(task(seventh, "--shards 8").out, HasSubstr("1 run in a.shard-7-of-8.csv"));
  for (const char* part : {"ID=1,MIN=1,MAX=1,COUNT=1", "ID=3,MIN=3,MAX=5,COUNT=3"}) {
    const Finished refused = task(part);
    EXPECT_EQ(refused.status, 2);
    EXPECT_THAT(refused.err, HasSubstr("8 shards of it were begun"));
  }
  EXPECT_EQ(task("ID=3,MIN=3,MAX=7,COUNT=2", "--shards 8").status, 0);
  EXPECT_EQ(shell("ls *.csv").out, "a.shard-3-of-8.csv\na.shard-7-of-8.csv\n");
  EXPECT_EQ(shell("sleepysim sweep s.yaml --out a.csv --shards 8").status, 2);
}

TEST_F(SweepCommand, TakesItsShardFromSrunButNotInItsInteractiveShell) {
  const std::string sweep =
      "SLURM_PROCID=0 SLURM_STEP_NUM_TASKS=4 sleepysim sweep s.yaml --out a.csv";
  EXPECT_THAT(shell(sweep).out, HasSubstr("3 runs in a.shard-1-of-4.csv"));
  EXPECT_THAT(shell("SLURM_PTY_PORT=1 " + sweep).out, HasSubstr("12 runs in a.csv"));
}

TEST_F(SweepCommand, TakesItsShardFromMpirun) {
  if (shell("command -v mpirun.openmpi").status != 0)
    GTEST_SKIP() << "openmpi-bin is not installed";
  const Finished ran = shell(
      "mpirun.openmpi --allow-run-as-root --oversubscribe --mca plm isolated --mca "
      "oob_tcp_if_include lo -n 2 "
      "sleepysim sweep s.yaml --out a.csv && sleepysim merge a.shard-{1,2}-of-2.csv --out a.csv");
  EXPECT_EQ(ran.status, 0) << ran.err;
  EXPECT_EQ(file("a.csv"), unbroken());
}

TEST_F(SweepCommand, StillMergesAndResumesVersionOne) {
  const Finished partial = shell(
      "cp \"$root\"/tests/sweep/fixtures/version-1.* . && sleepysim merge version-1.csv --partial");
  EXPECT_THAT(partial.err, HasSubstr("shard 2/2 is missing"));
  EXPECT_THAT(shell("sleepysim sweep version-1.yaml --out version-1.csv").out,
              HasSubstr("8 runs in version-1.csv, 4 of them from before"));
  EXPECT_THAT(shell("sed -i s/,v1-/,v2-/ version-1.csv; sleepysim merge version-1.csv").err,
              HasSubstr("Upgrade sleepysim"));
}

}  // namespace
}  // namespace sleepysim::testing
