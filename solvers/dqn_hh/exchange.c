#include "solvers/dqn_hh/exchange.h"

#include "solvers/framework/share.h"
#include "solvers/mip/mip.h"

#include <stdlib.h>

enum {
    ROW_INSERTIONS,
    ROW_DELETIONS,
    ROW_ROUTES, // time, then load, for each
    MOST_SECONDS = 60,
};

// `rows` starts zeroed, and gets for each customer the row that lets it in at most once.
static void formulate(Mip *mip, const DqnSettings *settings, Exchange exchange, int *rows) {
    mip_add_row(mip, -INFINITY, settings->insertions);
    mip_add_row(mip, -INFINITY, settings->deletions);
    for (int route = 0; route < exchange.routes; route++) {
        mip_add_row(mip, -INFINITY, exchange.slack[route].time);
        mip_add_row(mip, -INFINITY, exchange.slack[route].load);
    }
    for (int i = 0; i < exchange.count; i++) {
        const Offer *offer = &exchange.offers[i];
        int column = mip_add_column(mip, (MipColumn){0, 1, offer->profit, true});
        mip_add_term(mip, offer->deletion ? ROW_DELETIONS : ROW_INSERTIONS, column, 1);
        mip_add_term(mip, ROW_ROUTES + 2 * offer->route, column, offer->time);
        mip_add_term(mip, ROW_ROUTES + 2 * offer->route + 1, column, offer->load);
        if (!offer->deletion && exchange.routes > 1) {
            int *row = &rows[offer->customer];
            *row = *row ? *row : mip_add_row(mip, -INFINITY, 1);
            mip_add_term(mip, *row, column, 1);
        }
    }
}

bool exchange_solve(const Job *job, Exchange exchange, Error *error) {
    if (exchange.count == 0) {
        return true;
    }
    const DqnSettings *settings = job->settings;
    double left = job_share(job, 1).time_limit;
    MipLimits limits = {settings->mip_nodes, left > 0 ? fmin(left, MOST_SECONDS) : MOST_SECONDS, 0};
    Mip mip = {0};
    MipOutcome outcome = {0};
    double *values = allocate(exchange.count, sizeof *values, error);
    int *rows = allocate(job->instance->n_nodes, sizeof *rows, error);
    bool ok = values && rows;
    if (ok) {
        formulate(&mip, settings, exchange, rows);
        ok = mip_solve(&mip, limits, values, &outcome, error);
    }
    double gain = 0;
    for (int i = 0; ok && outcome.found && i < exchange.count; i++) {
        gain += values[i] > 0.5 ? exchange.offers[i].profit : 0;
    }
    for (int i = 0; ok && gain > 0 && i < exchange.count; i++) {
        exchange.offers[i].chosen = values[i] > 0.5;
    }
    mip_free(&mip);
    free(rows);
    free(values);
    return ok;
}
