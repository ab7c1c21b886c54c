#include <cmath>
#include <fstream>

#include "blinksweep/store/record_table.hpp"
#include "blinksweep/store/writer_lock.hpp"
#include "blinksweep/support/errors.hpp"
#include "fixtures.hpp"

namespace blinksweep::testing {
namespace {

using store::Status;

class Table : public ::testing::Test {
 protected:
  static store::RecordTable created_in(const store::File& file) {
    const store::Schema schema{
        2, 3, {{"x", "", "x", 2}}, {{"one", {}, "", "one"}, {"two", {"x"}, "", "two"}}};
    store::RecordTable::create(file, schema);
    return {file, schema};
  }

  TemporaryFolder folder;
  store::File file{folder / "table.h5", store::File::Access::create};
  store::RecordTable table = created_in(file);
};

TEST_F(Table, TheStatusIsWrittenOnlyAfterTheRecordIsSynced) {
  std::vector<Status> at_syncs;
  table.write(4, {{1}, {2, 3}}, 0.5);
  table.commit([&] {
    EXPECT_EQ(table.read(4), (store::Record{{1}, {2, 3}}));
    at_syncs.push_back(table.statuses()[4]);
  });
  EXPECT_EQ(at_syncs, (std::vector{Status::pending, Status::done}));
  EXPECT_EQ(file.dataset("two").read<float>({1, 1}), (std::vector<float>{2, 3}));
  EXPECT_TRUE(std::isnan(file.dataset("two").read<float>({1, 0})[0]));
}

TEST_F(Table, AChangedOrMisplacedRecordFailsItsChecksum) {
  table.write(0, {{1}, {2, 3}}, 0);
  table.write(1, {{1}, {2, 3}}, 0);
  table.commit([] {});
  file.dataset("tasks/checksum")
      .write_value(file.dataset("tasks/checksum").read<std::uint32_t>({0, 0})[0], {0, 1});
  EXPECT_EQ(table.read(1), std::nullopt);
  file.dataset("one").write_value(1.5F, {0, 0});
  EXPECT_EQ(table.read(0), std::nullopt);
}

TEST_F(Table, AFieldThatWasNotRecordedStaysEmptyAndTheChecksumKnows) {
  table.write(0, {{}, {2, 3}}, 0);
  EXPECT_EQ(table.read(0), (store::Record{{}, {2, 3}}));
  EXPECT_EQ(store::RecordTable::field_names(file), (std::vector<std::string>{"one", "two"}));
  file.dataset("tasks/recorded").write_value<std::int8_t>(1, {0, 0, 0});
  EXPECT_EQ(table.read(0), std::nullopt);
}

TEST_F(Table, SuccessClearsAnEarlierFailure) {
  table.write_failure(2, std::string(1000, 'x'), 0);
  table.commit([] {});
  EXPECT_EQ(table.failure(2), std::string(320, 'x'));
  EXPECT_EQ(table.statuses()[2], Status::failed);
  table.write(2, {{1}, {2, 3}}, 0);
  table.commit([] {});
  EXPECT_EQ(table.failure(2), "");
}

TEST(WriterLock, RefusesASecondHolderUntilTheFirstIsGone) {
  const TemporaryFolder folder;
  const Notify no_warning = [](const std::string& message) { FAIL() << message; };
  {
    const store::WriterLock first(folder / "a.h5", no_warning);
    EXPECT_THROW(store::WriterLock(folder / "a.h5", no_warning), InputError);
    EXPECT_TRUE(store::WriterLock::is_held(folder / "a.h5"));
  }
  std::ofstream(folder / "a.h5.lock") << "as a killed job leaves it";
  EXPECT_FALSE(store::WriterLock::is_held(folder / "a.h5"));
  EXPECT_NO_THROW(store::WriterLock(folder / "a.h5", no_warning));
}

TEST(StagedFile, LeavesTheOldFileAloneUntilItCommits) {
  const TemporaryFolder folder;
  std::ofstream(folder / "a") << "old";
  for (const bool commit : {false, true}) {
    {
      const store::StagedFile staged(folder / "a", 100);
      std::ofstream(staged.path()) << "newer";
      if (commit) staged.commit();
    }
    EXPECT_EQ(std::filesystem::file_size(folder / "a"), commit ? 5U : 3U);
    EXPECT_FALSE(std::filesystem::exists(folder / "a.building"));
  }
}

}  // namespace
}  // namespace blinksweep::testing
