#include "vhdl/prepare.h"

#include "vhdl/arithmetic.h"
#include "vhdl/attributes.h"

// GHDL drops whatever is connected to an inout port of a component, but not to a buffer port, which
// VHDL-2002 lets stand for one.
static void keep_inouts_connected(VhdlFile *file) {
  bool in_component = false;
  for (VhdlWord *word = file->words; *word->text; word++) {
    if (word_is(word, "component end"))
      in_component = word_is(word, "component") && !word_is(word - 1, "end :");
    if (in_component && word_is_named(word, "inout")) word->replacement = "buffer";
  }
}

static bool names_an_edge(const VhdlWord *word) {
  while (*word->text && !word_is(word, "; event rising_edge falling_edge")) word++;
  return !word_is(word, ";");
}

// "wait until clk = '1'" waits for an edge, but GHDL makes a latch of it.
static bool spell_out_edges(Arena *arena, VhdlFile *file, Error *error) {
  for (VhdlWord *until = file->words; *until->text; until++) {
    if (!word_is_named(until, "until") || !word_is(until - 1, "wait") || names_an_edge(until))
      continue;
    VhdlWord *clock = until + 1 + word_is(until + 1, "("), *equals = word_find(clock, "= and or ;");
    if (!word_is(equals, "=") || !word_is(equals + 1, "'0' '1'") || !word_is(equals + 2, "; ) and"))
      return REFUSE(error, "%s:%d: this waits for no clock edge", file->path, until->line);
    clock->replacement =
        arena_print(arena, "%s'event and %s", words_text(arena, clock, equals), clock->text);
  }
  return true;
}

bool vhdl_prepare_for_synthesis(VhdlCopy *copy, Error *error) {
  Arena *arena = copy->library->arena;
  for (VhdlFile *file = copy->files.items; file < copy->files.items + copy->files.count; file++) {
    if (!vhdl_show_primitive_generics(copy, file, error)) return false;
    keep_inouts_connected(file);
    if (!spell_out_edges(arena, file, error)) return false;
    vhdl_file_rewrite(arena, file);
  }
  vhdl_replace_arithmetic(copy);
  return true;
}
