#pragma once

#include "blinksweep/design/design.hpp"
#include "blinksweep/measures/measure.hpp"
#include "blinksweep/store/record_table.hpp"

namespace blinksweep::results {

/// Of a new file, which has every dataset.
store::Schema schema_of(const design::Design& design);

/// Of a file that exists, by its own list of datasets. Throws UnknownContent.
store::Schema schema_of(const design::Design& design, const store::File& file);

/// Pads each dataset with NaN to the schema's size, and drops those that the schema lacks.
store::Record to_record(const measures::Measurements& measurements, const store::Schema& schema);

/// Cuts each dataset back to the point's own size.
measures::Measurements from_record(const store::Record& record, const store::Schema& schema,
                                   const model::Parameters& parameters);

}  // namespace blinksweep::results
