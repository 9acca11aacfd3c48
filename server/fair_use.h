// Limits for each client, so that a greedy one cannot crowd out the rest.
//
// A request counts against its address and, if it has one, against its token, and needs room in
// both. The token need not be valid, because a false one only adds a second limit.
#pragma once

#include "base/error.h"

#include <stdint.h>

typedef struct FairUse FairUse;

typedef struct {
    int requests_per_second;
    int connections;
    int work_percent;    // of one core
    int episode_percent; // of the room for open episodes
    bool on_loopback;    // whether clients on this machine are limited too
} FairLimits;

// A client's two accounts. {0} is free of limits.
typedef struct {
    uint32_t address;
    uint32_t token;
    bool limited;
} Accounts;

// Each of these is a count that a client takes and later gives back.
typedef enum {
    ALLOWANCE_SOCKETS,
    ALLOWANCE_REQUESTS, // under way; a large upload weighs LARGE_UPLOAD_WEIGHT
    ALLOWANCE_EPISODES, // in millionths of the room
    ALLOWANCE_COUNT,
} Allowance;

enum {
    LARGE_UPLOAD_WEIGHT = 32,
};

MUST_USE FairUse *fair_use_create(FairLimits limits, Error *error);
void fair_use_destroy(FairUse *fair);

// `authorization` is the header, or NULL.
Accounts fair_use_client(const FairUse *fair, const char *address, const char *authorization);

// These three fail with ERROR_BUSY, and say when to come back.
MUST_USE bool fair_use_count_request(FairUse *fair, Accounts client, Error *error);
MUST_USE bool fair_use_check_work(const FairUse *fair, Accounts client, Error *error);

// A client that holds nothing may take any amount.
MUST_USE bool fair_use_take(FairUse *fair, Accounts client, Allowance allowance, int amount,
                            Error *error);
void fair_use_give_back(FairUse *fair, Accounts client, Allowance allowance, int amount);

// Work is paid for afterwards, in the processor time that it took.
void fair_use_charge_work(FairUse *fair, Accounts client, double seconds);
