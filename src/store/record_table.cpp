#include "blinksweep/store/record_table.hpp"

#include <stdexcept>

#include "blinksweep/support/lookup.hpp"
#include "blinksweep/support/text.hpp"

namespace blinksweep::store {
namespace {

constexpr double metadata_bytes = 100e3;

void create_dimension(const Group& group, const Dimension& dimension) {
  std::vector<double> labels(dimension.size);
  for (std::size_t i = 0; i < labels.size(); ++i) {
    labels[i] = dimension.first + static_cast<double>(i) * dimension.step;
  }
  const Element element = dimension.units.empty() ? Element::int64 : Element::float64;
  const Dataset scale = group.create(dimension.name, element, {dimension.size});
  scale.write<double>(labels);
  scale.make_dimension(dimension.units, dimension.long_name);
}

void label(const File& file, const Dataset& dataset, const Field& field) {
  std::vector<std::string> dimensions{"point", "realization"};
  dimensions.insert(dimensions.end(), field.dimensions.begin(), field.dimensions.end());
  dataset.label(field.units, field.long_name, file, dimensions);
}

Shape full_shape(const Schema& schema, const Field& field = {}) {
  Shape shape = schema.shape_of(field);
  shape.insert(shape.begin(), {schema.points, schema.realizations});
  return shape;
}

std::vector<CheckedRows<float>::Column> columns_of(const Schema& schema) {
  std::vector<CheckedRows<float>::Column> columns;
  for (const Field& field : schema.fields) columns.emplace_back(field.name, schema.shape_of(field));
  return columns;
}

Shape flags_shape(const Schema& schema) {
  return {schema.points, schema.realizations, schema.fields.size()};
}

}  // namespace

Shape Schema::shape_of(const Field& field) const {
  Shape shape;
  for (const std::string& name : field.dimensions) {
    const Dimension* found = find_named(dimensions, name);
    if (found == nullptr) throw std::logic_error("the schema has no dimension " + name);
    shape.push_back(found->size);
  }
  return shape;
}

std::size_t Schema::record_size() const {
  std::size_t size = 0;
  for (const Field& field : fields) size += element_count(shape_of(field));
  return size;
}

double Schema::bytes() const {
  const std::size_t bookkeeping =
      sizeof(Status) + sizeof(std::uint32_t) + sizeof(double) + failure_length + fields.size();
  std::size_t labels = points + realizations;
  for (const Dimension& dimension : dimensions) labels += dimension.size;
  return static_cast<double>(tasks()) *
             static_cast<double>(record_size() * sizeof(float) + bookkeeping) +
         static_cast<double>(labels * sizeof(double)) + metadata_bytes;
}

void RecordTable::create(const File& file, const Schema& schema) {
  file.put_dimension("point", schema.points, "point of the sweep");
  file.put_dimension("realization", schema.realizations, "realization");
  for (const Dimension& dimension : schema.dimensions) create_dimension(file, dimension);

  const Shape tasks = full_shape(schema);
  label(file, file.create("status", Element::int8, tasks),
        {.long_name = "0 pending, 1 done, 2 failed"});
  const Group group = file.create_group("tasks");
  CheckedRows<float>::create(file, {"point", "realization"}, Crc::crc32, "CRC-32 of the record");
  label(file, group.create("seconds", Element::float64, tasks),
        {.units = "s", .long_name = "wall time of the task"});
  std::vector<std::string> names;
  for (const Field& field : schema.fields) {
    label(file, file.create(field.name, Element::float32, full_shape(schema, field)), field);
    names.push_back(field.name);
  }
  group.set_text("fields", join(names, " "));
  group.put_dimension("field", names.size(), "position in the attribute fields");
  label(file, group.create("recorded", Element::int8, flags_shape(schema)),
        {.dimensions = {"tasks/field"}, .long_name = "1 if the task recorded the field"});
}

std::vector<std::string> RecordTable::field_names(const File& file) {
  return split(file.group("tasks").text("fields"), ' ');
}

RecordTable::RecordTable(const File& file, Schema schema)
    : schema_(std::move(schema)),
      rows_(file, full_shape(schema_), columns_of(schema_), Crc::crc32),
      status_(file.dataset("status", full_shape(schema_))),
      seconds_(file.dataset("tasks/seconds", full_shape(schema_))) {
  for (const Field& field : schema_.fields)
    field_sizes_.push_back(element_count(schema_.shape_of(field)));
  if (file.group("tasks").has_attribute("fields")) {
    recorded_.emplace(file.dataset("tasks/recorded", flags_shape(schema_)));
  }
}

void RecordTable::write(std::size_t task, const Record& record, double seconds) {
  if (record.size() != field_sizes_.size()) throw std::logic_error("a record of the wrong size");
  std::vector<std::int8_t> flags;
  for (std::size_t i = 0; i < field_sizes_.size(); ++i) {
    if (record[i].size() != field_sizes_[i] && !(record[i].empty() && recorded_)) {
      throw std::logic_error(schema_.fields[i].name + " has the wrong size");
    }
    flags.push_back(record[i].empty() ? 0 : 1);
  }
  if (recorded_) recorded_->write<std::int8_t>(flags, position(task));
  rows_.write(position(task), identity(task), record);
  finish(task, Status::done, "", seconds);
}

void RecordTable::write_failure(std::size_t task, const std::string& reason, double seconds) {
  finish(task, Status::failed, reason, seconds);
}

void RecordTable::finish(std::size_t task, Status status, const std::string& reason,
                         double seconds) {
  rows_.write_failure(position(task), reason);
  seconds_.write_value(seconds, position(task));
  unmarked_.emplace_back(task, status);
}

void RecordTable::commit(const Sync& sync) {
  // If a sync fails these are never marked: a second try could succeed with the data lost.
  const auto tasks = std::exchange(unmarked_, {});
  if (tasks.empty()) return;
  sync();
  for (const auto& [task, status] : tasks) status_.write_value(status, position(task));
  sync();
}

void RecordTable::mark_pending(std::size_t task) const {
  status_.write_value(Status::pending, position(task));
}

std::optional<Record> RecordTable::read(std::size_t task) const {
  const auto flags = recorded_ ? recorded_->read<std::int8_t>(position(task))
                               : std::vector<std::int8_t>(field_sizes_.size(), 1);
  Record record(field_sizes_.size());
  for (std::size_t i = 0; i < field_sizes_.size(); ++i) {
    if (flags[i] != 0) record[i].resize(field_sizes_[i]);
  }
  return rows_.read(position(task), identity(task), std::move(record));
}

}  // namespace blinksweep::store
