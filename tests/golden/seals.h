// Each recording ends with a seal, the digest of all rows so far. A row that is later changed,
// moved or removed breaks it, even if the row's new hashes are what the library now gives.
#ifndef GOLDEN_SEALS_H
#define GOLDEN_SEALS_H

#include "edition.h"

seal seal_of(const row *rows, int count);

// NULL if all of EDITION's seals hold over these rows.
const seal *first_broken_seal(const row *rows, int count);

// How many rows EDITION's seals reach over.
int sealed_row_count(void);

#endif
