#include "tests/support/http.h"

#include <criterion/criterion.h>

static TestServer server;

static void set_up(void) {
    server_start(&server, NULL);
}

static void tear_down(void) {
    server_stop(&server);
}

TestSuite(describe_instance, .init = set_up, .fini = tear_down);

Test(describe_instance, shows_how_a_file_is_read) {
    const char *body =
        "{'instance': {'file': 'CUSTNO;XCOORD;YCOORD;TW_LOW;TW_HIGH;PRIZE;MAX_T\\r\\n"
        "1;0;0;0;90;0;80\\r\\n2;3;4;5;60;0.5;80\\r\\n'}}";
    const Reply *reply = http_post(&server, NULL, "/v1/describe_instance", "%s", body);
    cr_assert_eq(reply_number(reply, "time_limit"), 80);
    cr_assert_eq(reply_number(reply, "nodes.1.prize"), 0.5);

    reply = http_post(&server, NULL, "/v1/describe_instance?format=csv", "%s", body);
    cr_assert_str_eq(reply->body.data, "CUSTNO,XCOORD,YCOORD,TW_LOW,TW_HIGH,PRIZE,MAXTIME\n"
                                       "1,0.0,0.0,0,90,0.0,80\n2,3.0,4.0,5,60,0.5,80\n");
}

Test(describe_instance, hides_a_competition_that_has_not_opened) {
    expect_status(http_post(&server, ORGANISER_TOKEN, "/v1/competitions",
                            "{'id': 'later', 'problem': 'opswtw', 'mode': 'tour', "
                            "'opens_at': '2999-01-01T00:00:00Z'}"),
                  201);
    const Reply *added =
        http_post(&server, ORGANISER_TOKEN, "/v1/competitions/later/generate", "{'n_nodes': 5}");
    const char *body = text_of("{'instance': 'later/%s'}", reply_string(added, "instances.0.name"));
    expect_status(http_post(&server, NULL, "/v1/describe_instance", "%s", body), 403);
    expect_status(http_post(&server, ORGANISER_TOKEN, "/v1/describe_instance", "%s", body), 200);
}
