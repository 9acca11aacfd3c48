// A batch of episodes on the server, stepped together.
#pragma once

#include "client/client.h"
#include "sim/problem.h"

typedef struct {
    // From client/reference.h. In an attempt, each is an instance's name as a JSON string.
    const Slice *instances;
    int instance_count;
    int count;     // episodes of each instance, laid out instance by instance
    uint32_t seed; // of `pcg` noise; or, with `replay`, the public seed of a Track 2 file
    bool replay;   // episode k meets the noise of the file's tour k + 1
    Slice attempt; // the id of a live attempt as JSON, which overrides the three above; or {0}
} EpisodeOptions;

typedef struct {
    int size;
    // What has been observed of each episode. Rewards and penalties are totals so far. `at` is
    // the node last sent, less 1.
    Episode *states;

    Client *client;
    Buffer path;
    bool in_attempt;
    int64_t steps;
    Buffer request;
    Buffer reply;
} RemoteEpisodes;

// Close the batch afterwards, even if this fails.
MUST_USE bool remote_episodes_open(RemoteEpisodes *episodes, Client *client,
                                   const EpisodeOptions *options, Error *error);

// Takes one node number an episode, or 0 to leave that one as it is, and updates `states`.
MUST_USE bool remote_episodes_step(RemoteEpisodes *episodes, const int *nodes, Error *error);

// Frees the batch here and, outside an attempt, on the server.
void remote_episodes_close(RemoteEpisodes *episodes);
