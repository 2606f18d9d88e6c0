// Package capi presents package core as flat functions over handles and
// buffers. gopy wraps them for Python, and libpariss exports them to C. It is a
// building block, not public API.
//
// The conventions, which keep every signature within what gopy can wrap:
//
//   - Arguments are int64, float64, bool, string, or a uintptr that is the
//     address of the caller's array. No address is kept after the call returns.
//   - A function returns one int64. Zero or more is success: a count, or a handle
//     that the caller gives to [Free]. A negative number is minus the handle of
//     an error, which [ErrorCode] and [ErrorMessage] describe.
//   - The body runs inside guard, so that a panic becomes such an error.
//   - Arrays and texts come back in a record; see [RecordTake].
//   - A call that may take long has a job as its first argument; see [JobNew].
package capi
