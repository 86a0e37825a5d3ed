#pragma once

#include <cstddef>

// The interface of BLAS and LAPACK is Fortran's: arguments by address, and the lengths of texts at the end.
extern "C" {
void dpotrf_(const char* triangle, const int* size, double* matrix, const int* step, int* status, std::size_t);
void dgesv_(const int* size, const int* loads, double* matrix, const int* step, int* pivots, double* solutions,
            const int* solution_step, int* status);
void dtrsm_(const char* side, const char* triangle, const char* transpose, const char* diagonal, const int* rows,
            const int* columns, const double* factor, const double* matrix, const int* step, double* solutions,
            const int* solution_step, std::size_t, std::size_t, std::size_t, std::size_t);
void dtrsv_(const char* triangle, const char* transpose, const char* diagonal, const int* size, const double* matrix,
            const int* step, double* vector, const int* vector_step, std::size_t, std::size_t, std::size_t);
void dgemv_(const char* transpose, const int* rows, const int* columns, const double* factor, const double* matrix,
            const int* step, const double* vector, const int* vector_step, const double* keep, double* sum,
            const int* sum_step, std::size_t);
}
