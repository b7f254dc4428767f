/* Joins worker/ to cluster/, which do not know each other. */
#ifndef LEAPWISE_CLI_ENGINE_SERVICE_H
#define LEAPWISE_CLI_ENGINE_SERVICE_H

#include "cluster/transport.h"

extern const service engine_service; /* Answers master_run. Its state is a `worker`. */

#endif
