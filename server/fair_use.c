// Accounts are slots of one fixed table, found by a keyed hash, so that no number of clients can
// make it grow and nobody can aim at another's slot. Two clients that collide share their limits.
//
// A rate is kept as the time by which the client will have paid off what it has used.
#include "server/fair_use.h"

#include "base/stopwatch.h"

#include <arpa/inet.h>
#include <math.h>
#include <sodium.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

enum {
    ACCOUNTS = 1 << 18,
    REQUEST_BURST_SECONDS = 2,
    WORK_BURST_SECONDS = 30,
    IPV6_NETWORK_BYTES = 8, // one subscriber has a whole /64
    MILLIONTHS_PER_PERCENT = 10000,
};

typedef struct {
    _Atomic double requests_paid_at;
    _Atomic double work_paid_at;
    atomic_int held[ALLOWANCE_COUNT];
} Account;

struct FairUse {
    FairLimits limits;
    unsigned char key[crypto_shorthash_KEYBYTES];
    Account accounts[ACCOUNTS]; // the first stands for "none"
};

FairUse *fair_use_create(FairLimits limits, Error *error) {
    FairUse *fair = allocate(1, sizeof *fair, error);
    if (fair) {
        fair->limits = limits;
        crypto_shorthash_keygen(fair->key);
    }
    return fair;
}

void fair_use_destroy(FairUse *fair) {
    free(fair);
}

static uint32_t account_of(const FairUse *fair, const void *name, size_t size) {
    uint64_t hash = 0;
    crypto_shorthash((unsigned char *)&hash, name, size, fair->key);
    return 1 + (uint32_t)(hash % (ACCOUNTS - 1));
}

Accounts fair_use_client(const FairUse *fair, const char *address, const char *authorization) {
    const char *ipv4 = strncmp(address, "::ffff:", 7) == 0 ? address + 7 : address;
    bool loopback = strncmp(ipv4, "127.", 4) == 0 || strcmp(address, "::1") == 0;
    struct in6_addr ipv6;
    bool is_ipv6 = strchr(ipv4, ':') && inet_pton(AF_INET6, address, &ipv6) == 1;
    const char *space = authorization ? strrchr(authorization, ' ') : NULL;
    return (Accounts){
        .address = is_ipv6 ? account_of(fair, &ipv6, IPV6_NETWORK_BYTES)
                           : account_of(fair, ipv4, strlen(ipv4)),
        .token = space ? account_of(fair, space, strlen(space)) : 0,
        .limited = !loopback || fair->limits.on_loopback,
    };
}

// Fills `found` with the client's accounts, and returns how many there are.
static int accounts_of(const FairUse *fair, Accounts client, Account *found[2]) {
    found[0] = (Account *)&fair->accounts[client.address];
    found[1] = (Account *)&fair->accounts[client.token];
    return client.limited ? 1 + (client.token != 0) : 0;
}

static void add_debt(_Atomic double *paid_at, double now, double seconds) {
    double before = *paid_at;
    while (!atomic_compare_exchange_weak(paid_at, &before, fmax(before, now) + seconds)) {
    }
}

static const char *whose(int account) {
    return account ? "token" : "address";
}

bool fair_use_count_request(FairUse *fair, Accounts client, Error *error) {
    Account *accounts[2];
    int count = accounts_of(fair, client, accounts);
    double now = count ? stopwatch_now() : 0;
    for (int i = 0; i < count; i++) {
        if (accounts[i]->requests_paid_at > now + REQUEST_BURST_SECONDS) {
            return fail(error, ERROR_BUSY, "this %s is past its limit of %d requests a second",
                        whose(i), fair->limits.requests_per_second);
        }
    }
    for (int i = 0; i < count; i++) {
        add_debt(&accounts[i]->requests_paid_at, now, 1.0 / fair->limits.requests_per_second);
    }
    return true;
}

bool fair_use_check_work(const FairUse *fair, Accounts client, Error *error) {
    Account *accounts[2];
    for (int i = 0, count = accounts_of(fair, client, accounts); i < count; i++) {
        double wait = accounts[i]->work_paid_at - stopwatch_now() - WORK_BURST_SECONDS;
        if (wait > 0) {
            error_set(error, ERROR_BUSY, "this %s is past its limit on work, %d%% of a core",
                      whose(i), fair->limits.work_percent);
            error->retry_after = (int)ceil(wait);
            return false;
        }
    }
    return true;
}

void fair_use_charge_work(FairUse *fair, Accounts client, double seconds) {
    Account *accounts[2];
    for (int i = 0, count = accounts_of(fair, client, accounts); i < count; i++) {
        add_debt(&accounts[i]->work_paid_at, stopwatch_now(),
                 seconds * 100 / fair->limits.work_percent);
    }
}

void fair_use_give_back(FairUse *fair, Accounts client, Allowance allowance, int amount) {
    Account *accounts[2];
    for (int i = 0, count = accounts_of(fair, client, accounts); i < count; i++) {
        accounts[i]->held[allowance] -= amount;
    }
}

bool fair_use_take(FairUse *fair, Accounts client, Allowance allowance, int amount, Error *error) {
    const FairLimits *limits = &fair->limits;
    bool episodes = allowance == ALLOWANCE_EPISODES;
    int most = episodes ? limits->episode_percent * MILLIONTHS_PER_PERCENT : limits->connections;
    Account *accounts[2];
    int full = -1;
    for (int i = 0, count = accounts_of(fair, client, accounts); i < count; i++) {
        int before = atomic_fetch_add(&accounts[i]->held[allowance], amount);
        full = before > 0 && before + amount > most ? i : full;
    }
    if (full < 0) {
        return true;
    }
    fair_use_give_back(fair, client, allowance, amount);
    if (episodes) {
        return fail(error, ERROR_BUSY,
                    "this %s would pass its limit of %d%% of the room for open episodes; delete "
                    "finished ones",
                    whose(full), limits->episode_percent);
    }
    return fail(error, ERROR_BUSY,
                "this %s is at its limit of %d requests at once, where a large upload counts as %d",
                whose(full), limits->connections, LARGE_UPLOAD_WEIGHT);
}
