//go:build !purego

package lanes

import "golang.org/x/sys/cpu"

//go:generate go run -C ../asmgen ./lanes -pkg lanes -out ../lanes/avx2_amd64.s -stubs ../lanes/avx2_amd64.go

var assembly = cpu.X86.HasAVX2 && cpu.X86.HasFMA
