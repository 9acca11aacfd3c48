// The handlers of the simulator and of the service itself.
#pragma once

#include "server/api/request.h"

Handler health_get;
Handler limits_get;
Handler metrics_get;

Handler generate_get;
Handler describe_instance_post;
Handler check_solution_post;

Handler episodes_post;
Handler episode_get;
Handler episode_step_post;
Handler episode_reset_post;
Handler episode_delete;
