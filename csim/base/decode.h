// Text files as editors and spreadsheets save them: byte-order marks, UTF-16, any line ending.
#pragma once

#include "base/base.h"

typedef enum { ENCODING_UTF8, ENCODING_UTF16_LITTLE, ENCODING_UTF16_BIG } Encoding;

// Judges by the first bytes. `mark` is the length of the byte-order mark.
Encoding detect_encoding(const char *bytes, size_t length, size_t *mark);
// Converts whole 16-bit units; `out` needs 3/2 of `length`. Returns the bytes written.
size_t utf16_to_utf8(Encoding encoding, const char *bytes, size_t length, char *out);
// Rewrites a whole file as UTF-8 with "\n" line ends. False if it is not text.
bool decode_text(Text *contents);
