#include "base/file_list.h"
#include "sim/random/pcg32.h"
#include "tests/support/files.h"
#include "tests/support/http.h"
#include "tests/support/saved.h"

#include <criterion/criterion.h>

static const UnpackLimits roomy = {1 << 20, 100};

static const char *const littered[] = {"wrap/",
                                       "",
                                       "wrap/b.txt",
                                       "second",
                                       "wrap\\in\\été.1.csv",
                                       "third",
                                       "./wrap/a.csv",
                                       "first",
                                       "wrap/.DS_Store",
                                       "x",
                                       "__MACOSX/wrap/a.csv",
                                       "x",
                                       "wrap/README.md",
                                       "x",
                                       NULL};

static bool is_whole(const FileList *list) {
    return list->count == 3 && strcmp(list->files[0].stem, "a") == 0 &&
           slice_equals(list->files[0].content, "first") &&
           slice_equals(list->files[1].content, "second") &&
           slice_equals(list->files[2].content, "third");
}

static void expect_refused(Slice upload, UnpackLimits limits, ErrorKind kind, const char *cause) {
    FileList list = {0};
    Error error;
    expect_error(file_list_unpack(&list, spooled(upload), limits, &error), &error, cause);
    cr_assert_eq(error.kind, kind);
    file_list_free(&list);
}

Test(unpack, every_archive_gives_its_real_files_by_stem) {
    const Slice uploads[] = {zipped(littered), tarred(littered), gzipped(tarred(littered)),
                             gzipped(zipped(littered))};
    for (size_t i = 0; i < COUNT_OF(uploads); i++) {
        FileList list = {0};
        Error error;
        expect_ok(file_list_unpack(&list, spooled(uploads[i]), roomy, &error), &error);
        cr_assert(list.is_archive && is_whole(&list), "upload %zu", i);
        cr_assert_eq(file_list_find(&list, "été.1"), &list.files[2]);
        file_list_free(&list);
    }
}

Test(unpack, a_lone_file_may_be_gzipped_in_several_members) {
    Buffer joined = {0};
    for (int i = 0; i < 2; i++) {
        Slice member = gzipped(slice_of("ab"));
        buffer_append(&joined, member.data, member.size);
    }
    const Slice uploads[] = {slice_of("abab"), gzipped(slice_of("abab")), buffer_slice(&joined)};
    for (size_t i = 0; i < COUNT_OF(uploads); i++) {
        FileList list = {0};
        Error error;
        expect_ok(file_list_unpack(&list, spooled(uploads[i]), roomy, &error), &error);
        cr_assert(!list.is_archive && slice_equals(list.files[0].content, "abab"));
        cr_assert_eq(spool_is_packed(spooled(uploads[i])), i > 0);
        file_list_free(&list);
    }
    buffer_free(&joined);
}

Test(unpack, unpacked_size_and_entries_are_capped) {
    char *large = keep(calloc(1 << 20, 1));
    memset(large, '1', (1 << 20) - 1);
    UnpackLimits small = {1000, 3};
    expect_refused(gzipped(slice_of(large)), small, ERROR_TOO_LARGE, "limit of 1000 bytes");
    expect_refused(zipped(FILES("a", large)), small, ERROR_TOO_LARGE, "limit of 1000 bytes");
    expect_refused(gzipped(tarred(FILES(".skipped", large))), small, ERROR_TOO_LARGE, "1000 bytes");
    expect_refused(gzipped(zipped(FILES(".skipped", large, "a", "1"))), small, ERROR_TOO_LARGE,
                   "1000 bytes");
    expect_refused(zipped(littered), small, ERROR_TOO_LARGE, "limit of 3 entries");
}

Test(unpack, a_path_is_capped) {
    const char *path = text_of("%01025d", 0);
    expect_refused(gzipped(tarred(FILES(path, "1"))), roomy, ERROR_TOO_LARGE,
                   "limit of 1024 bytes");
}

Test(unpack, a_huge_zip_directory_is_refused_before_it_is_loaded) {
    enum {
        COUNT = 1000
    };
    const char *files[2 * COUNT + 1] = {0};
    for (int i = 0; i < COUNT; i++) {
        files[2 * i] = text_of("%0500d", i);
        files[2 * i + 1] = "";
    }
    Error error;
    const char *path = NULL;
    Unpacker *unpacker = unpack_open(spooled(zipped(files)), roomy, &error);
    expect_error(unpacker && unpack_next(unpacker, &path, &error), &error, "limit of 100 entries");
    unpack_close(unpacker);
}

Test(unpack, a_refusal_says_what_was_found) {
    expect_refused(zipped(FILES("x/a.csv", "1", "y/a.txt", "2")), roomy, ERROR_INVALID,
                   "the name a is given twice");
    expect_refused(zipped(FILES("__MACOSX/._a", "1")), roomy, ERROR_INVALID, "holds no files");
    expect_refused(slice_of("7z\xbc\xaf'"), roomy, ERROR_INVALID, "packed with 7z");
}

Test(unpack, a_cut_off_archive_is_refused_wherever_it_ends) {
    const Slice uploads[] = {zipped(littered), gzipped(tarred(littered))};
    for (size_t i = 0; i < COUNT_OF(uploads); i++) {
        for (size_t size = 4; size < uploads[i].size; size += 7) {
            expect_refused((Slice){uploads[i].data, size}, roomy, ERROR_INVALID, "cut off");
        }
    }
}

Test(unpack, a_damaged_gzip_never_gives_other_content) {
    Slice upload = gzipped(tarred(littered));
    char *bytes = (char *)upload.data;
    Pcg32 rng = pcg32_seeded(1, 1);
    int refused = 0;
    for (size_t at = 2; at < upload.size; at++) {
        char bit = (char)(1 << pcg32_below(&rng, 8));
        bytes[at] ^= bit;
        FileList list = {0};
        Error error;
        bool ok = file_list_unpack(&list, spooled(upload), roomy, &error);
        cr_assert(!ok || is_whole(&list), "byte %zu", at);
        refused += !ok;
        file_list_free(&list);
        bytes[at] ^= bit;
    }
    cr_assert(refused > 0);
}
