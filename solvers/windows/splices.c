#include "solvers/windows/splices.h"

#include "solvers/permutation/permutation.h"

typedef struct {
    const Timetable *table;
    Tolls tolls;
    const bool *barred;
    BestSplice best;
} Scan;

double slight_toll(const Optw *instance) {
    double total = 0;
    for (int node = 1; node < instance->base.n_nodes; node++) {
        total += instance->nodes[node].score;
    }
    double day = (double)(instance->nodes[0].closes - instance->nodes[0].opens);
    return 1e-3 * (total > 0 ? total : 1) / instance->base.n_nodes / fmax(day, 1);
}

static void consider(Scan *scan, const Splice *splice) {
    double worth = tally_worth(timetable_try(scan->table, splice), scan->tolls);
    if (worth > scan->best.worth) {
        scan->best = (BestSplice){worth, *splice};
    }
}

static bool is_barred(const Scan *scan, int node) {
    return scan->barred && scan->barred[node];
}

// Puts the node at each position, in place of `replaced` stops: none or one.
static void scan_places(Scan *scan, int node, int replaced) {
    const Timetable *table = scan->table;
    Splice splice = {.count = 1, .nodes = {node}};
    for (splice.from = 1; splice.from + replaced <= table->length + 1; splice.from++) {
        splice.to = splice.from + replaced;
        if (!replaced || !is_barred(scan, table->stops[splice.from].node)) {
            consider(scan, &splice);
        }
    }
}

static void scan_newcomers(Scan *scan, int replaced) {
    const Optw *instance = scan->table->instance;
    for (int node = 1; node < instance->base.n_nodes; node++) {
        if (!scan->table->visited[node] && !is_barred(scan, node) &&
            instance->nodes[node].opens <= instance->nodes[0].closes) {
            scan_places(scan, node, replaced);
        }
    }
}

static void scan_removals(Scan *scan) {
    for (int position = 1; position <= scan->table->length; position++) {
        if (!is_barred(scan, scan->table->stops[position].node)) {
            consider(scan, &(Splice){.from = position, .to = position + 1});
        }
    }
}

static void consider_rotation(Scan *scan, const Splice *span, int by) {
    Splice splice = *span;
    memcpy(splice.nodes, span->nodes + by, (size_t)(span->count - by) * sizeof(int));
    memcpy(splice.nodes + span->count - by, span->nodes, (size_t)by * sizeof(int));
    consider(scan, &splice);
}

// The moves of this kind that change both ends of the span.
static void scan_span(Scan *scan, SpliceKind kind, Splice span) {
    if (kind == SPLICE_SWAP) {
        permutation_swap(span.nodes, 0, span.count - 1);
        consider(scan, &span);
    } else if (kind == SPLICE_REVERSE) {
        permutation_reverse(span.nodes, 0, span.count - 1);
        consider(scan, &span);
    } else {
        int moved = kind == SPLICE_RELOCATE ? 1 : 2;
        if (moved < span.count) {
            consider_rotation(scan, &span, moved);
            consider_rotation(scan, &span, span.count - moved);
        }
    }
}

static void scan_orders(Scan *scan, SpliceKind kind) {
    const Timetable *table = scan->table;
    for (int from = 1; from < table->length; from++) {
        Splice span = {from, from + 1, 1, {table->stops[from].node}};
        while (span.to <= table->length && span.count < SPLICE_MAX_NODES) {
            span.nodes[span.count++] = table->stops[span.to++].node;
            scan_span(scan, kind, span);
        }
    }
}

BestSplice best_splice(const Timetable *table, SpliceKind kind, Tolls tolls, const bool *barred) {
    Scan scan = {table, tolls, barred, {.worth = -INFINITY}};
    if (kind == SPLICE_INSERT || kind == SPLICE_REPLACE) {
        scan_newcomers(&scan, kind == SPLICE_REPLACE);
    } else if (kind == SPLICE_REMOVE) {
        scan_removals(&scan);
    } else {
        scan_orders(&scan, kind);
    }
    return scan.best;
}

BestSplice best_insertion_of(const Timetable *table, int node, Tolls tolls) {
    Scan scan = {table, tolls, NULL, {.worth = -INFINITY}};
    scan_places(&scan, node, 0);
    return scan.best;
}

static bool is_brisker(Tally a, Tally b) {
    return a.lateness != b.lateness ? a.lateness < b.lateness : a.travel < b.travel;
}

void timetable_reorder(Timetable *table) {
    const Tolls tolls = {.travel = 1, .lateness = 1e6};
    for (SpliceKind kind = SPLICE_SWAP; kind < SPLICE_KINDS;) {
        BestSplice best = best_splice(table, kind, tolls, NULL);
        if (isfinite(best.worth) &&
            is_brisker(timetable_try(table, &best.splice), timetable_tally(table))) {
            timetable_apply(table, &best.splice);
            kind = SPLICE_SWAP;
        } else {
            kind++;
        }
    }
}

void timetable_shed(Timetable *table) {
    for (Tally now; (now = timetable_tally(table)).lateness > 0 && table->length > 0;) {
        Splice best = {.from = 1, .to = 2};
        double least = INFINITY;
        for (int position = 1; position <= table->length; position++) {
            Splice removal = {.from = position, .to = position + 1};
            Tally after = timetable_try(table, &removal);
            double saved = (double)(now.lateness - after.lateness);
            if (saved > 0 && (now.score - after.score) / saved < least) {
                least = (now.score - after.score) / saved;
                best = removal;
            }
        }
        timetable_apply(table, &best);
    }
}

void timetable_remove(Timetable *table, int node) {
    int position = 1;
    while (table->stops[position].node != node) {
        position++;
    }
    timetable_apply(table, &(Splice){.from = position, .to = position + 1});
}
