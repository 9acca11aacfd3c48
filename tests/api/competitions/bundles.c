// From creation to a verified bundle, and what verifying catches.
#include "contest.h"

#include "base/pack.h"
#include "base/unpack.h"

ContestSuite(bundles);

static Slice exported(const char *token) {
    return buffer_slice(&get_ok(token, "c/export")->body);
}

static Slice replaced(Slice content, const char *from, const char *to) {
    const char *found = strstr(content.data, from);
    cr_assert(found, "no %s in %s", from, content.data);
    return slice_of(
        text_of("%.*s%s%s", (int)(found - content.data), content.data, to, found + strlen(from)));
}

// The bundle packed anew inside a folder, with one text replaced in one file; or, if `from` is
// NULL, without that file.
static Slice tampered(Slice bundle, const char *file, const char *from, const char *to) {
    const Spool original = {.memory = {(char *)bundle.data, bundle.size}, .size = bundle.size};
    Spool out = {0};
    Error error;
    Unpacker *unpacker = unpack_open(&original, (UnpackLimits){1 << 20, 100}, &error);
    ZipWriter *zip = zip_create(&out, &error);
    for (const char *path = NULL; unpack_next(unpacker, &path, &error) && path;) {
        Buffer content = {0};
        cr_assert(unpack_read_all(unpacker, &content, &error));
        Slice bytes = buffer_slice(&content);
        bool chosen = strcmp(path, file) == 0;
        if (chosen && from) {
            bytes = replaced(strstr(path, ".gz") ? unpacked(bytes) : bytes, from, to);
        }
        cr_assert((chosen && !from) || zip_add(zip, text_of("copy/%s", path), bytes, &error));
        buffer_free(&content);
    }
    unpack_close(unpacker);
    cr_assert(zip_finish(zip, true, &error));
    return (Slice){keep(out.memory.data), out.size};
}

static void expect_caught(Slice bundle, const char *difference) {
    const char *differences = verify_bundle(bundle)->differences.data;
    cr_assert(strstr(differences, difference), "no \"%s\" in: %s", difference, differences);
}

// In every mode alice visits node 3 of instance a, and bob takes his chances with node 4.
static void play(const char *mode) {
    create("c", text_of("'mode': '%s', 'samples': 40", mode), "a b");
    const char *const tokens[] = {alice, bob};
    for (int i = 0; i < 2; i++) {
        const char *tour = text_of("[1,%d,1]", 3 + i);
        if (strcmp(mode, "tour") == 0) {
            submit_ok(tokens[i], "c", text_of("{'a': %s}", tour));
        } else if (strcmp(mode, "replay") == 0) {
            submit_ok(tokens[i], "c", track2_file("a", 40, tour));
        } else {
            const char *attempt = start_attempt(tokens[i], "c");
            step_all(tokens[i], open_live(tokens[i], attempt, "'a'"), 40, 3 + i);
            expect_status(finish(tokens[i], attempt), 201);
        }
    }
}

Test(bundles, every_mode_ends_in_a_bundle_that_verifies_and_shows_tampering) {
    static const char *const modes[] = {"tour", "replay", "live"};
    for (size_t i = 0; i < COUNT_OF(modes); i++) {
        if (i > 0) {
            contest_tear_down();
            contest_set_up();
        }
        play(modes[i]);
        edit("c", "'closes_at': 'now'");
        Slice bundle = exported(NULL);
        const Verdict *verdict = verify_bundle(tampered(bundle, "none", NULL, NULL));
        cr_assert_str_empty(verdict->differences.data);
        cr_assert(verdict->recomputed == 2 && verdict->entries == 2 && !verdict->sealed);
        Slice changed_tour = tampered(bundle, "files/1.gz", "[1,3,1]", "[1,2,1]");
        expect_caught(changed_tour, "submission 1, instance a: score is stated as 0.5,");
        expect_caught(changed_tour, "sha256 differs");
        expect_caught(tampered(bundle, "submissions/1.json", "\"score\":0.25", "\"score\":0.26"),
                      "submission 1: score is stated as 0.26, but comes out as 0.25");
    }
}

Test(bundles, changed_ranks_instances_and_secrets_are_named) {
    play("tour");
    edit("c", "'closes_at': 'now'");
    Slice bundle = exported(NULL);
    expect_caught(tampered(bundle, "bundle.json", "\"rank\":1", "\"rank\":2"),
                  "row 1: rank is stated as 2");
    expect_caught(tampered(bundle, "bundle.json", "\"score\":0.25", "\"score\":9"),
                  "score is stated as 9");
    expect_caught(tampered(bundle, "bundle.json", "\"secret\":\"", "\"secret\":\"0"),
                  "not the commitment");
    const char *seed = text_of("\"seed\":%.0f", reply_number(get_ok(NULL, "c"), "seed"));
    expect_caught(tampered(bundle, "bundle.json", seed, "\"seed\":1"), "another seed");
    expect_caught(tampered(bundle, "instances/b.csv", "0.25", "0.26"), "instance b: its content");
    expect_caught(tampered(bundle, "files/2.gz", NULL, NULL), "files/2 is missing");
    expect_caught(
        tampered(bundle, "submissions/1.json", "\"disqualified\":false", "\"disqualified\":true"),
        "it has 2 entries");
}

Test(bundles, one_from_before_the_close_keeps_the_secret_and_says_so) {
    play("live");
    Slice bundle = exported(ADMIN);
    const Verdict *verdict = verify_bundle(bundle);
    cr_assert(verdict->sealed && verdict->recomputed == 0 && verdict->submissions == 2);
    cr_assert_str_empty(verdict->differences.data);
    expect_caught(tampered(bundle, "submissions/1.json", "\"score\":0.25", "\"score\":0.26"),
                  "stated as 0.26");
    expect_caught(tampered(bundle, "files/1.gz", "[1,3,1]", "[1,2,1]"), "sha256 differs");
}

Test(bundles, one_from_a_newer_release_is_refused) {
    play("replay");
    const char *path = text_of("%s/newer.zip", host.folder);
    Verdict verdict;
    Error error;
    cr_assert(slice_write_file(
        tampered(exported(ADMIN), "bundle.json", "\"version\":1", "\"version\":2"), path, &error));
    cr_assert_not(bundle_verify(path, 1, &verdict, &error));
    cr_assert(strstr(error.message, "newer Tourney"));
    cr_assert_not(bundle_verify(text_of("%s/log", host.folder), 1, &verdict, &error));
    cr_assert(strstr(error.message, "not a bundle"), "%s", error.message);
}
