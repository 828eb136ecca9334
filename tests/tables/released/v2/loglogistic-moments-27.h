// exactwls_format_version: 2
// family: loglogistic
// variable: x itself, loglogistic with shape 1 and scale 1
// shape: 1
// quantity: moments
// digits: 12
// method: gamma functions
// bound: proved
// package_version: 0.1.0
// command: exactwls table loglogistic -n 3 --quantity moments --shape 1 --digits 12 --hex --exact --format c
#ifndef EXACTWLS_LOGLOGISTIC_MOMENTS_AABA0D47_H
#define EXACTWLS_LOGLOGISTIC_MOMENTS_AABA0D47_H
#include <math.h>
#define EXACTWLS_COUNT(table) (sizeof(table) / sizeof((table)[0]))
static const struct exactwls_loglogistic_moments {
    int n;
    int r;
    double mean;
    double variance;
    double weight;
    double mean_hex;
    double variance_hex;
    double weight_hex;
    const char *mean_exact;
    const char *variance_exact;
    const char *weight_exact;
} exactwls_loglogistic_moments[] = {
    {3, 1, 0.500000000000, 0.750000000000, 1.33333333333, 0x1.0000000000000p-1, 0x1.8000000000000p-1, 0x1.5555555555555p+0, "1/2", "3/4", "4/3"},
    {3, 2, 2.00000000000, INFINITY, 0., 0x1.0000000000000p+1, INFINITY, 0x0.0p+0, "2", "oo", "0"},
    {3, 3, INFINITY, INFINITY, 0., INFINITY, INFINITY, 0x0.0p+0, "oo", "oo", "0"},
};
#endif
// rows_sha256: 21be39a1f5cdbdcda1f9f1408c04d24f5f21abbce6fe34f45b95f57fc16eb636
