#include "core/model/certificate.h"

void certificate_free(certificate *proof) {
  VECTOR_EACH (entry, &proof->invariants)
    VECTOR_FREE(&entry->conjuncts);
  VECTOR_FREE(&proof->invariants);
  expr_pool_free(&proof->exprs);
}
