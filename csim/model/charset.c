#include "model/charset.h"

#include <uchar.h>

#include "base/embedded.h"
#include "base/strings.h"

enum { FIRST_KANA = 0xA1, HALF_WIDTH_KANA = 0xFF61 };

uint32_t charset_character(uint8_t code) {
  static const char16_t GLYPH_NUMBERS[] = u"⓪①②③④⑤⑥⑦⑧⑨⑩⑪⑫⑬⑭⑮";
  static const char16_t LAST_COLUMNS[] = u"αäβεμσρg√⁻jˣ¢£ñöpqθ∞ΩüΣπẍy千万円÷ █";
  if (code < 0x10) return GLYPH_NUMBERS[code];
  if (code == 0x5C) return u'¥';
  if (code == 0x7E) return u'→';
  if (code == 0x7F) return u'←';
  if (code >= 0x20 && code < 0x80) return code;
  if (code >= 0xE0) return LAST_COLUMNS[code - 0xE0];
  return code >= FIRST_KANA ? HALF_WIDTH_KANA + code - FIRST_KANA : ' ';
}

uint32_t charset_fold(uint32_t typed) {
  static const char16_t FULL_WIDTH_KANA[] =
      u"。「」、・ヲァィゥェォャュョッーアイウエオカキクケコサシスセソ"
      u"タチツテトナニヌネノハヒフヘホマミムメモヤユヨラリルレロワン゛゜";
  if (typed < 0x80) return typed;
  if (typed == u'°') return charset_character(0xDF);
  if (typed == u'\u00B5') return charset_character(0xE4);
  for (uint32_t i = 0; FULL_WIDTH_KANA[i]; i++) {
    if (typed == FULL_WIDTH_KANA[i]) return HALF_WIDTH_KANA + i;
  }
  return typed;
}

void charset_dots(uint8_t code, uint8_t dots[MOST_DOT_ROWS]) {
  enum { GLYPH_PITCH = 6 };
  memset(dots, 0, MOST_DOT_ROWS);
  char heading[8];
  PRINT_INTO(heading, "\n0x%02X", code & 0xF0);
  const char *line = strstr(embedded_file("model/font_a00.txt")->bytes, heading);
  for (int row = 0; line && row < MOST_DOT_ROWS; row++) {
    line = strchr(line + 1, '\n');
    if (!line || (line[1] != '.' && line[1] != '#')) return;
    for (int column = 0; column < 5; column++) {
      if (line[1 + (code & 0x0F) * GLYPH_PITCH + column] == '#') dots[row] |= 0x10 >> column;
    }
  }
}
