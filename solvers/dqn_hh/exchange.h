// The customer insertion-deletion program: the most profitable set of changes that fits each
// route's spare time and capacity, if their costs simply added up.
#pragma once

#include "solvers/dqn_hh/settings.h"
#include "solvers/framework/job.h"

// The deletion of a customer has negative amounts.
typedef struct {
    int customer;
    int route; // its index in Exchange.slack
    bool deletion;
    bool chosen;
    double profit;
    double time;
    double load;
} Offer;

typedef struct {
    double time;
    double load;
} Slack;

typedef struct {
    Offer *offers;
    int count;
    const Slack *slack;
    int routes;
} Exchange;

// Marks the chosen offers: none, if it finds no set that gains within its limits.
MUST_USE bool exchange_solve(const Job *job, Exchange exchange, Error *error);
