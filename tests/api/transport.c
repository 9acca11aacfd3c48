#include "tests/support/files.h"
#include "tests/support/http.h"
#include "tests/support/wire.h"

#include <criterion/criterion.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>

static TestServer server;

static void set_up(void) {
    server_start(&server, NULL);
}

static void tear_down(void) {
    server_stop(&server);
}

TestSuite(transport, .init = set_up, .fini = tear_down);

static Wire send_post(const char *path, Slice body) {
    Buffer request = {0};
    wire_format_post(&request, path, body);
    Wire wire = wire_connect(server.port);
    cr_assert(wire_send(&wire, buffer_slice(&request)));
    buffer_free(&request);
    return wire;
}

static Wire start_large_scoring(void) {
    return send_post(
        "/v1/check_solution",
        slice_of("{\"instance\": {\"n_nodes\": 20, \"seed\": 1}, \"tour\": [1, 9, 4, 1], "
                 "\"samples\": 20000000}"));
}

static const char *log_after_stop(void) {
    cr_assert_eq(server_signal(&server, SIGTERM), 0);
    return file_content(text_of("%s/log", server.folder)).data;
}

Test(transport, unknown_routes_methods_and_parameters_get_problem_documents) {
    const Reply *missing =
        expect_refusal(http_get(&server, NULL, "/v1/nothing"), 404, "/v1/nothing");
    cr_assert(strstr(missing->headers.data, "application/problem+json"));
    cr_assert_eq(reply_number(missing, "status"), 404);
    const Reply *wrong = expect_status(http_get(&server, NULL, "/v1/check_solution"), 405);
    cr_assert(strstr(wrong->headers.data, "Allow: POST"));
    expect_refusal(http_get(&server, NULL, "/v1/generate?n_nodes=5&sed=1"), 400, "\"sed\"");
    expect_refusal(http_get(&server, NULL, "/v1/generate?n_nodes=5&n_nodes=6"), 400, "repeated");
    expect_refusal(http_get(&server, NULL, "/v1/generate?n_nodes=five"), 400, "n_nodes");
    expect_refusal(http_get(&server, NULL, "/v1/generate?seed=1"), 400, "n_nodes is required");
    expect_status(http_call(&server, (Call){.method = "HEAD", .path = "/v1/health"}), 200);
}

Test(transport, a_refusal_keeps_the_connection_open) {
    Wire wire = send_post("/v1/nothing", slice_of("{}"));
    cr_assert_eq(wire_read_reply(&wire), 404);
    wire_send(&wire, slice_of("GET /v1/health HTTP/1.1\r\nHost: localhost\r\n\r\n"));
    cr_assert_eq(wire_read_reply(&wire), 200);
    wire_close(&wire);
}

Test(transport, an_oversized_body_is_refused_on_its_headers) {
    Wire wire = wire_connect(server.port);
    wire_send(&wire, slice_of("POST /v1/check_solution HTTP/1.1\r\nHost: localhost\r\n"
                              "Content-Length: 99999999999\r\n\r\n"));
    cr_assert_eq(wire_read_reply(&wire), 413);
    wire_close(&wire);
}

Test(transport, a_client_that_sends_an_oversized_body_regardless_still_sees_the_refusal) {
    Slice body = {keep(calloc(20 << 20, 1)), 20 << 20};
    Wire wire = send_post("/v1/check_solution", body);
    cr_assert_eq(wire_read_reply(&wire), 413);
    wire_close(&wire);
    Call chunked = {"POST", "/v1/check_solution", NULL, body, "Transfer-Encoding: chunked"};
    expect_refusal(http_call(&server, chunked), 413, "limit");
}

Test(transport, json_that_would_swell_in_memory_is_refused) {
    char *brackets = memset(keep(calloc(200001, 1)), '[', 200000);
    expect_refusal(http_post(&server, NULL, "/v1/check_solution", "%s", brackets), 413, "arrays");
    expect_refusal(http_post(&server, NULL, "/v1/check_solution", "%.9000s", brackets), 400,
                   "depth");
}

Test(transport, a_stop_lets_work_under_way_finish) {
    Wire wire = wire_connect(server.port);
    wire_send(&wire, slice_of("POST /v1/episodes HTTP/1.1\r\nHost: localhost\r\n"
                              "Expect: 100-continue\r\nContent-Length: 42\r\n\r\n"));
    wire_read_some(&wire); // the server has now seen the headers
    kill(server.pid, SIGTERM);
    wire_send(&wire, slice_of("{\"instance\": {\"n_nodes\": 2000, \"seed\": 1}}"));
    cr_assert_eq(wire_read_reply(&wire), 201);
    wire_close(&wire);
    cr_assert_eq(server_signal(&server, SIGTERM), 0);
}

Test(transport, clients_that_leave_in_mid_work_do_no_harm) {
    for (int i = 0; i < 3; i++) {
        Wire wire = start_large_scoring();
        wire_close(&wire);
    }
    expect_status(http_get(&server, NULL, "/v1/health"), 200);
    cr_assert_eq(server_signal(&server, SIGTERM), 0);
}

Test(transport, requests_are_logged_with_their_text_escaped) {
    http_get(&server, "a-secret-token", "/v1/a%0Ab%20%1B");
    const char *log = log_after_stop();
    cr_assert(strstr(log, "127.0.0.1 GET /v1/a%0Ab%20%1B 404 "), "%s", log);
    cr_assert_null(strstr(log, "a-secret-token"));
}

Test(transport, metrics_count_requests_by_route) {
    Wire wire = send_post("/v1/episodes/x/step", slice_of("{}"));
    wire_read_reply(&wire);
    wire_send(&wire, slice_of("GET /metrics HTTP/1.1\r\nHost: localhost\r\n\r\n"));
    wire_read_reply(&wire);
    cr_assert(strstr(wire.body.data, "tourney_http_requests_total{method=\"POST\","
                                     "route=\"/v1/episodes/{id}/step\",status=\"4xx\"} 1\n"));
    wire_close(&wire);
}

Test(transport_flags, a_client_that_trickles_is_cut_off) {
    server_start(&server, (const char *[]){"--timeout", "1", NULL});
    const char *openings[] = {"POST /v1/episodes HTTP/1.1\r\nHost: localhost\r\nX-Slow: ",
                              "POST /v1/episodes HTTP/1.1\r\nContent-Length: 9999\r\n\r\n"};
    for (size_t i = 0; i < COUNT_OF(openings); i++) {
        Wire wire = wire_connect(server.port);
        wire_send(&wire, slice_of(openings[i]));
        struct pollfd closed = {.fd = wire.socket, .events = POLLIN};
        int sent = 0;
        for (; sent < 600 && poll(&closed, 1, 100) == 0; sent++) {
            wire_send(&wire, slice_of("x"));
        }
        cr_assert_lt(sent, 600);
        cr_assert_eq(wire_read_reply(&wire), 0);
        wire_close(&wire);
    }
    server_stop(&server);
}

Test(transport_flags, the_forwarded_address_counts_only_behind_a_proxy) {
    for (int trusted = 0; trusted < 2; trusted++) {
        server_start(&server, (const char *[]){trusted ? "--behind-proxy" : NULL, NULL});
        http_call(&server,
                  (Call){"GET", "/v1/health", .header = "X-Forwarded-For: 127.0.0.8, 127.0.0.9"});
        cr_assert(strstr(log_after_stop(), trusted ? "127.0.0.9 GET" : "127.0.0.1 GET"));
        server_stop(&server);
    }
}
