package threads

// pause tells the processor that the thread is spinning.
func pause()
