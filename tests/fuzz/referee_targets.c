// What the referee reads: rules, the files that teams send, and bundles.
#include "base/emit.h"
#include "base/fields.h"
#include "base/pack.h"
#include "base/unpack.h"
#include "sim/opswtw/instance.h"
#include "sim/referee/entry.h"
#include "sim/referee/verify.h"
#include "tests/fuzz/fuzz.h"
#include "tests/support/http.h"

static void seed_rules(void) {
    add_text_seed("{'id': 'a', 'problem': 'llrp', 'mode': 'tour', 'exact': true, 'event': 'e'}");
    add_text_seed("{'id': 'b', 'problem': 'opswtw', 'mode': 'tour', 'samples': 9, 'rng': 'numpy', "
                  "'seed': 1, 'skip': 2, 'generator_noise': true, 'precision': 2, 'references': "
                  "[{'name': 'n', 'score': 1.5, 'source': 's', 'by_size': [{'n_nodes': 5, "
                  "'score': 2}]}]}");
    add_text_seed("{'id': 'c', 'problem': 'opswtw', 'mode': 'live', 'title': 't', 'description': "
                  "'d', 'counts': 'best', 'opens_at': 'now', 'closes_at': '2030-01-01T00:00Z', "
                  "'frozen_at': null, 'daily_quota': 1, 'total_quota': 2, 'refusals_per_minute': "
                  "3, 'attempt_seconds': 4}");
}

// Reads rules, and writes them as they are stored.
static bool restate_rules(Slice text, Buffer *out, Error *error) {
    json_t *json = fields_parse(text, error);
    Competition competition;
    bool ok = json && competition_parse(json, INSTANT_DAY, &competition, error);
    if (ok) {
        emit_object(out, NULL);
        competition_emit_rules(&competition, true, out);
        emit_object_end(out);
    }
    json_decref(json);
    return ok;
}

static void run_rules(Slice input) {
    Buffer first = {0};
    Buffer second = {0};
    Error error = {0};
    if (accepted(restate_rules(input, &first, &error), &error)) {
        expect_ok(restate_rules(buffer_slice(&first), &second, &error), &error);
        require_equal(buffer_slice(&first), buffer_slice(&second));
    }
    buffer_free(&first);
    buffer_free(&second);
}

static Instance *load_member(void *context, const Member *member, Error *error) {
    static Instance *instances[2];
    Instance **instance = &instances[member - (const Member *)context];
    *instance = *instance ? *instance : opswtw_problem.generate(member->n_nodes, 1, error);
    return instance_retain(*instance);
}

// A dry run must refuse just what scoring refuses.
static void judge(Slice file, Mode mode, RngKind rng) {
    static Member members[] = {{.name = "a", .n_nodes = 5}, {.name = "b", .n_nodes = 8}};
    const Roster roster = {members, COUNT_OF(members), load_member, members};
    const Competition competition = {.problem = &opswtw_problem,
                                     .mode = mode,
                                     .scoring = {.samples = 2, .rng = rng, .seed = 7},
                                     .secret = "secret"};
    const Entry entry = {&competition, &roster, spool_of(file), .attempt = "attempt", .threads = 1};
    Arena arena = {0};
    Error error = {0};
    Result result = {0};
    int covered = 0;
    bool scored = accepted(entry_score(&entry, &result, &arena, &error), &error);
    REQUIRE(entry_check(&entry, &covered, &arena, &error) == scored);
    REQUIRE(!scored || (result.covered == covered && isfinite(result.score)));
    arena_free(&arena);
}

static void seed_solutions(void) {
    add_text_seed("{'a': [1, 3, 1, 2], 'b': {'tour': [1, 8, 2.0, 1]}}");
    add_seed(zipped(FILES("x/a.txt", "1\n3\n1\n", "x/b.json", "{\"routes\": [[1, 2, 1]]}")));
    add_seed(gzipped(tarred(FILES("b.out", "1 2 1"))));
}

static void run_solutions(Slice input) {
    judge(input, MODE_TOUR, RNG_PCG);
}

static void seed_track2(void) {
    const char *file = "{\"b\": {\"nodes\": 8, \"seed\": 7, \"by\": [\"x\"], \"tours\": "
                       "{\"tour001\": [1, 6, 2, 1, 3], \"tour002\": [1, 1]}},\n"
                       "\"a\": {\"tours\": {\"tour1\": [1.0, 5, 1], \"tour2\": [1, 2, 1]}}}";
    add_seed(slice_of(file));
    add_seed(encoded(file, "UTF-16BE"));
    add_seed(zipped(FILES("notes.txt", "x", "tours.json", file)));
}

static void run_track2(Slice input) {
    judge(input, MODE_REPLAY, RNG_NUMPY);
    judge(input, MODE_REPLAY, RNG_PCG);
    judge(input, MODE_LIVE, RNG_PCG);
}

// Checksums would stop nearly every mutation of a zip, so an input is its files, each as a line
// with its path and then its content.
static void seed_from_bundle(const char *mode) {
    Slice zip = file_content(text_of(SOURCE_DIR "/tests/data/bundle-v1-%s.zip", mode));
    Error error;
    Unpacker *unpacker = unpack_open(spool_of(zip), (UnpackLimits){1 << 20, 100}, &error);
    expect_ok(unpacker, &error);
    Buffer seed = {0};
    for (const char *path = NULL; unpack_next(unpacker, &path, &error) && path;) {
        buffer_printf(&seed, "%s%s\n", seed.size ? PART : "", path);
        expect_ok(unpack_read_all(unpacker, &seed, &error), &error);
    }
    add_seed(buffer_slice(&seed));
    buffer_free(&seed);
    unpack_close(unpacker);
}

static void seed_bundle(void) {
    for (const char *const *mode = mode_names; *mode; mode++) {
        seed_from_bundle(*mode);
    }
}

static bool zip_parts(Slice input, Spool *archive, Error *error) {
    ZipWriter *zip = zip_create(archive, error);
    expect_ok(zip, error);
    bool ok = true;
    while (ok && input.size > 0) {
        Slice content = next_part(&input);
        const char *path = string_of(slice_cut(&content, '\n'));
        ok = zip_add_packed(zip, path, spool_of(content), error);
    }
    return zip_finish(zip, ok, error);
}

static void run_bundle(Slice input) {
    Spool archive = {0};
    Slice bytes;
    Verdict verdict = {0};
    Error error = {0};
    if (!asks_for_long_work(input) && zip_parts(input, &archive, &error) &&
        spool_view(&archive, &bytes, &error) &&
        accepted(bundle_verify(scratch_write("bundle.zip", bytes), 1, &verdict, &error), &error)) {
        int lines = 0;
        for (Slice rest = buffer_slice(&verdict.differences); rest.size > 0; lines++) {
            slice_cut(&rest, '\n');
        }
        REQUIRE(lines == verdict.difference_count);
    }
    verdict_free(&verdict);
    spool_free(&archive);
}

const FuzzTarget referee_targets[] = {
    {"rules", seed_rules, run_rules},
    {"solutions", seed_solutions, run_solutions},
    {"track2", seed_track2, run_track2},
    {"bundle", seed_bundle, run_bundle},
    {0},
};
