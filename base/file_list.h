// The files of an upload, unpacked into memory. For files too large for that, see base/unpack.h.
#pragma once

#include "base/unpack.h"

typedef struct {
    const char *path; // "" for a lone file
    const char *stem;
    Slice content;
} ListedFile;

// {0} is empty. It owns its memory.
typedef struct {
    ListedFile *files; // in the order of their stems, which all differ
    int count;
    bool is_archive;
    Buffer bytes;
} FileList;

// Leaves out documents such as a README, and refuses an archive that holds nothing else. The caller
// frees the list even after a failure.
MUST_USE bool file_list_unpack(FileList *list, const Spool *spool, UnpackLimits limits,
                               Error *error);

// NULL when no file has this stem.
const ListedFile *file_list_find(const FileList *list, const char *stem);

void file_list_free(FileList *list);
