// Verilator's XML does not tell $readmemb from $readmemh, pulldown from pullup, or tri0 and tri1
// from wire. It does keep the names of blocks.
#include "lowering/marks.h"
#include "base/strings.h"
#include "design/verilog/mend.h"

static void put_in_block(Arena *arena, const Module *module, Token *statement,
                         const char *opening) {
  statement->spelling =
      arena_print(arena, "%s%td %s", opening, statement - module->start, statement->text);
  token_add(arena, token_find(statement, ";"), "end");
}

// A declaration in the header of a module ends with that.
static void add_pulls(Arena *arena, const Module *module, Token *net_type) {
  Token *last = net_type < module->body ? module->body - 1 : token_find(net_type, ";");
  for (Token *item = net_type + 1, *end;; item = end + 1) {
    end = token_find(item, ", ;");
    const Token *name = declared_name(item, end);
    if (name && token_says(net_type, "tri1"))
      token_add(arena, last, arena_print(arena, "pullup (%s);", spelled_name(arena, name->text)));
    if (name && token_says(net_type, "tri0"))
      token_add(arena, last,
                arena_print(arena, "if (1) begin : " PULL_DOWN_BLOCK "%td pulldown (%s); end",
                            name - module->start, spelled_name(arena, name->text)));
    if (!token_says(end, ",") || token_in(end + 1, "input output inout")) return;
  }
}

// In "#(parameter [3:0] A = 1, B = 19)", B has four bits too, but Verilator 5.006 gives it no type.
static void repeat_parameter_types(Arena *arena, const Module *module) {
  Token *hash = token_find(module->start, "# ;");
  if (!token_says(hash, "#") || !token_says(hash + 1, "(")) return;
  const char *type = NULL;
  for (Token *item = hash + 2, *end;; item = end + 1) {
    end = token_find(item, ",");
    const Token *name = declared_name(item, end);
    if (name == item && type) token_add(arena, item - 1, type);
    if (name && name != item)
      type = token_in(name - 1, "parameter localparam") ? NULL : tokens_text(arena, item, name);
    if (!token_says(end, ",")) return;
  }
}

void mark_for_lowering(Arena *arena, Module *module) {
  repeat_parameter_types(arena, module);
  for (Token *token = module->start; token < module->end; token++) {
    if (token_says(token, "$readmemb"))
      put_in_block(arena, module, token, "begin : " BINARY_LOAD_BLOCK);
    if (token_says(token, "pulldown"))
      put_in_block(arena, module, token, "if (1) begin : " PULL_DOWN_BLOCK);
    if (token_in(token, "tri0 tri1")) add_pulls(arena, module, token);
  }
}
