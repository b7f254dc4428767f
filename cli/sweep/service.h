/* What a worker runs in any job: it answers the engine's messages, and decides a sweep's whole
 * cases with a master of its own. One solver serves both, so that it starts only once. */
#ifndef LEAPWISE_CLI_SWEEP_SERVICE_H
#define LEAPWISE_CLI_SWEEP_SERVICE_H

#include "cluster/transport.h"

extern const service sweep_service;

#endif
