// The genetic algorithm that combines the warm starts.
#pragma once

#include "solvers/blackbox/genome.h"

// Evolves a population of the seeds and of random tours. Every tour that it meets
// is left in the archive. It ends when job_spent reaches `until`, if not before.
MUST_USE bool genetic_search(Job *job, const Genome *genome, const Solution *seeds, double until,
                             TourArchive *archive, Error *error);

// Pairs the entrants off, round after round, until `survivors` are left at the front. The higher of
// scores[entrant] wins.
void genetic_knockout(int *entrants, int count, int survivors, const double *scores);
