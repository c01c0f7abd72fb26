// In: the tree that Verilator wrote of its elaboration. Out: a netlist. May use base and netlist.
#pragma once

#include "netlist/netlist.h"

typedef struct {
  const char *path;
  const char *meta_path;  // NULL for XML
  const char *top;
  const char *(*file_name)(Arena *arena, const char *as_verilator_has_it);
  const Strings *missing;  // the modules that are only stubs
} Elaboration;

bool netlist_read(Arena *arena, const Elaboration *elaboration, Netlist *netlist, Error *error);

// Verilator's XML does not tell $readmemb from $readmemh, so the snapshot puts each $readmemb in a
// block whose name begins with this.
#define BINARY_LOAD_BLOCK "lcdsim_binary"
