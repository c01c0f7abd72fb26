// Data files compiled into the program by scripts/embed, so that it needs no install folder.
#pragma once

#include <stddef.h>

typedef struct {
  const char *path;  // below csim/
  const char *bytes;
  size_t length;
} EmbeddedFile;

extern const EmbeddedFile EMBEDDED_FILES[];  // ends with a NULL path

const EmbeddedFile *embedded_file(const char *path);
