// From the transport to the route table: finds the route, checks access, calls the handler, logs.
#pragma once

#include "server/app.h"
#include "server/http/transport.h"

TransportHooks dispatch_hooks(App *app);
