#include "base/strings.h"

#include <ctype.h>

bool ends_with_any_case(const char *text, const char *end) {
  size_t length = strlen(text), end_length = strlen(end);
  return length >= end_length && equal_any_case(text + length - end_length, end);
}

int word_index(const char *words, const char *word) {
  size_t length = strlen(word);
  for (int index = 0; *words; index++) {
    size_t span = strcspn(words, " ");
    if (span == length && strncasecmp(words, word, length) == 0) return index;
    words += span + (words[span] == ' ');
  }
  return -1;
}

char *trim(char *text) {
  static const char NO_BREAK_SPACE[] = "\xC2\xA0";
  for (;;) {
    if (isspace((unsigned char)*text)) {
      text++;
    } else if (starts_with(text, NO_BREAK_SPACE)) {
      text += 2;
    } else {
      break;
    }
  }
  for (size_t length = strlen(text);; text[length] = '\0') {
    if (length > 0 && isspace((unsigned char)text[length - 1])) {
      length--;
    } else if (length > 1 && equal(text + length - 2, NO_BREAK_SPACE)) {
      length -= 2;
    } else {
      return text;
    }
  }
}

enum { LONGEST_SUGGESTION = 64 };

static int edit_distance(const char *a, const char *b) {
  int row[LONGEST_SUGGESTION + 1];
  int length = (int)strnlen(b, LONGEST_SUGGESTION);
  for (int j = 0; j <= length; j++) row[j] = j;
  for (int i = 0; i < LONGEST_SUGGESTION && a[i]; i++) {
    int diagonal = row[0]++;
    for (int j = 1; j <= length; j++) {
      int swapped = diagonal + (tolower((unsigned char)a[i]) != tolower((unsigned char)b[j - 1]));
      diagonal = row[j];
      row[j] = (int)least(swapped, least(row[j], row[j - 1]) + 1);
    }
  }
  return row[length];
}

void error_suggest(Error *error, const char *typed, const Strings *candidates) {
  const char *best = NULL;
  int best_distance = strlen(typed) < 5 ? 2 : 3;
  for (size_t i = 0; i < candidates->count; i++) {
    int distance = edit_distance(typed, candidates->items[i]);
    if (distance >= best_distance) continue;
    best_distance = distance;
    best = candidates->items[i];
  }
  if (best) error_append(error, " (did you mean %s?)", best);
}

uint32_t utf8_next(const char **cursor) {
  static const uint32_t SMALLEST[] = {0, 0x80, 0x800, 0x10000};
  uint32_t lead = (uint8_t) * (*cursor)++;
  if (lead < 0x80) return lead;
  if (lead < 0xC2 || lead > 0xF4) return REPLACEMENT_CHARACTER;
  int more = 1 + (lead >= 0xE0) + (lead >= 0xF0);
  uint32_t character = lead & (0x3FU >> more);
  for (int i = 0; i < more; i++) {
    if ((**cursor & 0xC0) != 0x80) return REPLACEMENT_CHARACTER;
    character = character << 6 | (*(*cursor)++ & 0x3F);
  }
  bool surrogate = character >= 0xD800 && character <= 0xDFFF;
  bool valid = character >= SMALLEST[more] && character <= 0x10FFFF && !surrogate;
  return valid ? character : REPLACEMENT_CHARACTER;
}

size_t utf8_put(char *out, uint32_t character) {
  static const uint8_t LEAD[] = {0x00, 0xC0, 0xE0, 0xF0};
  size_t more = (size_t)(character >= 0x80) + (character >= 0x800) + (character >= 0x10000);
  out[0] = (char)(LEAD[more] | character >> (6 * more));
  for (size_t i = 1; i <= more; i++) out[i] = (char)(0x80 | (character >> (6 * (more - i)) & 0x3F));
  return more + 1;
}

static const char *cleaned(Arena *arena, const char *text, bool for_markup) {
  char *clean = arena_allocate(arena, 5 * strlen(text) + 1), *out = clean;
  while (*text) {
    uint32_t c = utf8_next(&text);
    bool control = (c < 0x20 && c != '\n' && c != '\t') || (c >= 0x7F && c < 0xA0);
    if (control || c == 0xFFFE || c == 0xFFFF) c = REPLACEMENT_CHARACTER;
    if (for_markup && c < 0x80 && strchr("&<>\"'", (int)c)) {
      print_into(out, 6, "&#%u;", c);
      out += 5;
    } else {
      out += utf8_put(out, c);
    }
  }
  return clean;
}

const char *printable(Arena *arena, const char *text) { return cleaned(arena, text, false); }
const char *markup_escaped(Arena *arena, const char *text) { return cleaned(arena, text, true); }

const char *shell_quoted(Arena *arena, const char *word) {
  bool plain = *word != '\0';
  for (const char *c = word; *c; c++)
    plain &= isalnum((unsigned char)*c) || strchr("%+,-./:=@_", *c);
  if (plain) return word;
  char *quoted = arena_allocate(arena, 4 * strlen(word) + 3), *out = quoted;
  *out++ = '\'';
  for (; *word; word++) {
    if (*word == '\'') out = stpcpy(out, "'\\'");
    *out++ = *word;
  }
  *out = '\'';
  return quoted;
}

const char *shell_line(Arena *arena, const Strings *words) {
  Strings quoted = {0};
  for (size_t i = 0; i < words->count; i++) {
    strings_add(arena, &quoted, shell_quoted(arena, words->items[i]));
  }
  return strings_join(arena, &quoted, " ");
}
