// exactwls_format_version: 1
// family: logistic
// variable: Z = (x - location)/scale, standard logistic
// quantity: moments
// digits: 6
// method: polygamma functions
// bound: proved
// package_version: 0.1.0
// command: exactwls table logistic -n 1 --quantity moments --digits 6 --exact --format c
#ifndef EXACTWLS_LOGISTIC_MOMENTS_00894C39_H
#define EXACTWLS_LOGISTIC_MOMENTS_00894C39_H
#define EXACTWLS_COUNT(table) (sizeof(table) / sizeof((table)[0]))
static const struct exactwls_logistic_moments {
    int n;
    int r;
    double mean;
    double variance;
    double weight;
    const char *mean_exact;
    const char *variance_exact;
    const char *weight_exact;
} exactwls_logistic_moments[] = {
    {1, 1, 0., 3.28987, 0.303964, "0", "pi**2/3", "3/pi**2"},
};
#endif
// rows_sha256: 0f74caad0818391466dd498b5e3c5af85c856e6d34aaea39d1be83bdfaa72285
