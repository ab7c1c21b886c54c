#pragma once

#include <string>

#include "sweepfile/mistakes.hpp"

namespace blinksweep::sweepfile {

/// To UTF-8, from UTF-8, UTF-16 or UTF-32 with or without a byte-order mark. Any other bytes are
/// taken as Latin-1: names and values are ASCII, so a wrong guess can garble only a comment.
std::string decode_text(const std::string& bytes, Mistakes& mistakes, Place file = {});

/// Undoes what editors and word processors do to text: line ends, hard spaces, typeset quotes and
/// minus signs, full-width letters. Line numbers stay as they were.
std::string plain_text(const std::string& text);

}  // namespace blinksweep::sweepfile
