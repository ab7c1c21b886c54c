#pragma once

#include "blinksweep/design/design.hpp"
#include "blinksweep/measures/task_measures.hpp"
#include "blinksweep/store/record_table.hpp"

namespace blinksweep::results {

store::Schema schema_of(const design::Design& design);

/// Pads each dataset with NaN to the schema's size.
store::Record to_record(const measures::Measurements& measurements, const store::Schema& schema);

/// Cuts each dataset back to the point's own size.
measures::Measurements from_record(const store::Record& record, const store::Schema& schema,
                                   const model::Parameters& parameters);

}  // namespace blinksweep::results
