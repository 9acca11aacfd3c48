// Every solver, in the order in which `tourney solvers` lists them.
#include "solvers/solver.h"

extern const Solver alns_solver;
extern const Solver planner_solver;
extern const Solver convexers_solver;
extern const Solver margaridinhas_solver;
extern const Solver zli_solver;
extern const Solver bo_solver;
extern const Solver riseup_solver;
extern const Solver ratel_solver;
extern const Solver nco_solver;
extern const Solver ils_solver;
extern const Solver pointer_solver;
extern const Solver hea_solver;
extern const Solver rlhea_solver;
extern const Solver dqn_hh_solver;

const Solver *const solvers[] = {
    &alns_solver,    &planner_solver, &convexers_solver, &margaridinhas_solver, &zli_solver,
    &bo_solver,      &riseup_solver,  &ratel_solver,     &nco_solver,           &ils_solver,
    &pointer_solver, &hea_solver,     &rlhea_solver,     &dqn_hh_solver,        NULL,
};
