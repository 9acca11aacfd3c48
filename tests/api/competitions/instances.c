#include "contest.h"

#include "base/file_list.h"

ContestSuite(instances);

static const Reply *store(const char *file) {
    return expect_status(send_file(alice, "/v1/instances", slice_of(file)), 201);
}

static const Reply *check_on(const char *token, const char *reference) {
    return http_post(&host, token, "/v1/check_solution", "{'instance': '%s', 'tour': [1, 3, 1]}",
                     reference);
}

Test(instances, the_same_content_gives_the_same_id) {
    const char *id = reply_string(store(PLAIN_INSTANCE), "id");
    cr_assert_str_eq(reply_string(store("\xef\xbb\xbf" PLAIN_INSTANCE "\r\n"), "id"), id);
    cr_assert_str_neq(reply_string(store(PLAIN_INSTANCE "6,1,1,0,9,1,1000\n"), "id"), id);
    cr_assert_str_eq(get_ok(NULL, text_of("/v1/instances/%s?format=csv", id))->body.data,
                     PLAIN_INSTANCE);
    cr_assert_eq(reply_number(check_on(NULL, id), "score"), 0.5);
}

Test(instances, before_the_opening_no_route_reaches_them) {
    create("c", "'mode': 'tour', 'opens_at': '" FUTURE "'", "a");
    const char *id = reply_string(store(PLAIN_INSTANCE), "id");
    const char *const paths[] = {"c/instances",   "c/instances?format=zip",
                                 "c/instances/a", "c/instances/a?format=csv",
                                 "c/export",      text_of("/v1/instances/%s", id)};
    const char *const references[] = {id, "c/a"};
    for (int opened = 0; opened <= 1; opened++) {
        for (size_t i = 0; i < COUNT_OF(paths); i++) {
            get_ok(ADMIN, paths[i]); // which also brings it into the cache
            bool public = opened && !strstr(paths[i], "export");
            cr_assert_eq(get(alice, paths[i])->status == 200, public, "%s", paths[i]);
        }
        for (size_t i = 0; i < COUNT_OF(references); i++) {
            expect_status(check_on(ADMIN, references[i]), 200);
            cr_assert_eq(check_on(alice, references[i])->status == 200, opened);
            const Reply *episodes =
                http_post(&host, NULL, "/v1/episodes", "{'instances': ['%s']}", references[i]);
            cr_assert_eq(episodes->status == 201, opened);
        }
        expect_status(send_file(alice, "c/submissions?dry_run=true", slice_of("1 2 1")),
                      opened ? 200 : 403);
        edit("c", "'opens_at': null");
    }
}

Test(instances, one_removed_before_the_opening_stays_hidden) {
    create("c", "'mode': 'tour', 'opens_at': '" FUTURE "'", "a");
    const char *id = reply_string(get_ok(ADMIN, "c/instances"), "instances.0.id");
    expect_status(send_json("DELETE", ADMIN, "c/instances/a", NULL), 204);
    expect_status(check_on(alice, id), 404);
}

Test(instances, an_archive_may_have_a_wrapper_litter_and_matrices) {
    create("c", "'mode': 'tour'", "");
    const char *matrix = "1,2,3,4,5\n0,1,1,1,1\n2,0,1,1,1\n2,2,0,1,1\n2,2,2,0,1\n2,2,2,2,0\n";
    Slice zip =
        zip_of((const char *[]){"set/b.csv", PLAIN_INSTANCE, "set/a.csv", PLAIN_INSTANCE,
                                "set/adj/adj-b.csv", matrix, "__MACOSX/set/._a.csv", "junk", NULL});
    cr_assert_eq(
        reply_length(expect_status(send_file(ADMIN, "c/instances", zip), 201), "instances"), 2);
    const Reply *entry = submit_ok(alice, "c", "{'a': [1, 4, 1], 'b': [1, 4, 1]}");
    cr_assert_float_eq(reply_number(entry, "instances.0.score"), 0, 1e-12);
    cr_assert_float_eq(reply_number(entry, "instances.1.score"), 1, 1e-12);
    expect_verified("c", 1);
}

Test(instances, an_upload_adds_all_or_nothing) {
    create("c", "'mode': 'tour'", "b");
    Slice clash = zip_of((const char *[]){"a.csv", PLAIN_INSTANCE, "b.csv", PLAIN_INSTANCE, NULL});
    expect_refusal(send_file(ADMIN, "c/instances", clash), 409, "already has an instance \"b\"");
    Slice broken = zip_of((const char *[]){"a.csv", PLAIN_INSTANCE, "z.csv",
                                           PLAIN_INSTANCE "6,x,1,0,9,1,1000\n", NULL});
    expect_refusal(send_file(ADMIN, "c/instances", broken), 422, "line 7");
    expect_refusal(send_file(ADMIN, "c/instances?name=..%2Fx", slice_of(PLAIN_INSTANCE)), 422,
                   "cannot name");
    cr_assert_eq(reply_number(get_ok(NULL, "c"), "instance_count"), 1);
}

Test(instances, generated_ones_download_as_the_generator_makes_them) {
    create("c", "'mode': 'tour'", "instance0002");
    const Reply *added =
        send_json("POST", ADMIN, "c/generate", "{'n_nodes': [6, 8], 'count': 2, 'seed': 0}");
    cr_assert_str_eq(reply_string(expect_status(added, 201), "instances.3.name"), "instance0005");
    const Reply *download = get_ok(NULL, "c/instances?format=zip");
    const Spool zip = {.memory = download->body, .size = download->body.size};
    FileList list = {0};
    Error error;
    cr_assert(file_list_unpack(&list, &zip, (UnpackLimits){1 << 20, 10}, &error));
    cr_assert_eq(list.count, 5);
    cr_assert(slice_equals(list.files[0].content,
                           get_ok(NULL, "/v1/generate?n_nodes=6&seed=0&format=csv")->body.data));
    cr_assert(slice_equals(list.files[4].content,
                           get_ok(NULL, "/v1/generate?n_nodes=8&seed=3&format=csv")->body.data));
    file_list_free(&list);
    expect_status(send_json("POST", ADMIN, "c/generate", "{'n_nodes': 5000, 'count': 100}"), 413);
}
