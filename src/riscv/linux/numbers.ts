/** The system calls of RISC-V Linux, and from 1024 on those that newlib adds. */
// prettier-ignore
export const enum Sys {
  Getcwd = 17, Dup = 23, Dup3 = 24, Fcntl = 25, Ioctl = 29, Flock = 32, Mkdirat = 34, Unlinkat = 35,
  Symlinkat = 36, Linkat = 37, Statfs = 43, Fstatfs = 44, Ftruncate = 46, Faccessat = 48, Chdir = 49,
  Fchdir = 50, Fchmod = 52, Fchmodat = 53, Fchownat = 54, Fchown = 55, Openat = 56, Close = 57, Pipe2 = 59,
  Getdents = 61, Lseek = 62, Read = 63, Write = 64, Readv = 65, Writev = 66, Pread = 67, Pwrite = 68,
  Preadv = 69, Pwritev = 70, Sendfile = 71, Ppoll = 73, Readlinkat = 78, Fstatat = 79, Fstat = 80, Fsync = 82,
  Fdatasync = 83, Utimensat = 88, Exit = 93, ExitGroup = 94, SetTidAddress = 96, Futex = 98,
  SetRobustList = 99, Nanosleep = 101, ClockGettime = 113, ClockGetres = 114, ClockNanosleep = 115,
  SchedSetaffinity = 122, SchedGetaffinity = 123, SchedYield = 124, Kill = 129, Tkill = 130, Tgkill = 131,
  Sigaltstack = 132, Sigaction = 134, Sigprocmask = 135, Setpriority = 140, Times = 153, Uname = 160,
  Getrlimit = 163, Setrlimit = 164, Getrusage = 165, Umask = 166, Prctl = 167, Getcpu = 168,
  Gettimeofday = 169, Getpid = 172, Getppid = 173, Getuid = 174, Geteuid = 175, Getgid = 176, Getegid = 177,
  Gettid = 178, Sysinfo = 179, Socket = 198, Socketpair = 199, Brk = 214, Munmap = 215, Mremap = 216,
  Clone = 220, Execve = 221, Mmap = 222, Fadvise = 223, Mprotect = 226, Msync = 227, Mlock = 228,
  Munlock = 229, Mlockall = 230, Munlockall = 231, Madvise = 233, GetMempolicy = 236, PerfEventOpen = 241,
  Hwprobe = 258, FlushIcache = 259, Prlimit = 261, Renameat2 = 276, Getrandom = 278, Membarrier = 283,
  CopyFileRange = 285, Preadv2 = 286, Pwritev2 = 287, Statx = 291, Rseq = 293, ClockGettime64 = 403,
  Clone3 = 435, Faccessat2 = 439, NewlibOpen = 1024, NewlibLink = 1025, NewlibUnlink = 1026,
  NewlibMkdir = 1030, NewlibAccess = 1033, NewlibStat = 1038, NewlibLstat = 1039, NewlibTime = 1062,
}

export const PROCESS_ID = 100;
/** Also the group's. */
export const USER_ID = 1000;
