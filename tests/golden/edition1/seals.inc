// Appended by scripts/record-golden: a number of rows, and the digest of that many from the top.
{74, 0x1c531db163ca66b5u},
{123, 0x28ac716f6fa9797cu},
