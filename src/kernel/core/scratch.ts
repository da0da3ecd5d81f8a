/** This thread's scratch memory. Each thread has its own instance of the kernel, and so its own globals. */
export let scratch: usize = 0;

export function setScratch(address: usize): void {
  scratch = address;
}
