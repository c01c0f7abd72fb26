#include "vhdl/prepare.h"

#include "generated/generated.h"
#include "vhdl/arithmetic.h"
#include "vhdl/attributes.h"
#include "vhdl/edges.h"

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

bool vhdl_prepare_for_synthesis(VhdlCopy *copy, Error *error) {
  Arena *arena = copy->library->arena;
  for (VhdlFile *file = copy->files.items; file < copy->files.items + copy->files.count; file++) {
    file->text = with_generated_netlist_shown(arena, file->text);
    if (!vhdl_show_primitive_generics(copy, file, error)) return false;
    keep_inouts_connected(file);
    if (!vhdl_spell_out_edges(arena, file, error)) return false;
    vhdl_file_rewrite(arena, file);
  }
  vhdl_replace_arithmetic(copy);
  return true;
}
