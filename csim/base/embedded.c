#include "base/embedded.h"

#include "base/strings.h"

const EmbeddedFile *embedded_file(const char *path) {
  for (const EmbeddedFile *file = EMBEDDED_FILES; file->path; file++) {
    if (equal(file->path, path)) return file;
  }
  return NULL;
}
