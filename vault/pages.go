package vault

import (
	"encoding/binary"
	"errors"
	"io/fs"
	"os"

	bolt "go.etcd.io/bbolt"
	bolterrors "go.etcd.io/bbolt/errors"
)

// bbolt trusts its file: a damaged page can make it panic, fault or loop, and so can its own Check.
// checkFile therefore walks the pages with bounds, before bbolt follows any pointer in them.

const (
	pageHeader, elementSize, bucketHeader = 16, 16, 16
	branchPage, leafPage, freelistPage    = 0x01, 0x02, 0x10
	metaRoot, metaFreelist, metaPages     = pageHeader + 16, pageHeader + 32, pageHeader + 40
	maxFileSize                           = 4 << 30
)

var native = binary.NativeEndian

func checkFile(path string) error {
	// Read-only, bbolt takes the lock, picks the newer sound meta page, and reads nothing else.
	db, err := bolt.Open(path, 0o600, &bolt.Options{ReadOnly: true, Timeout: lockWait})
	if errors.Is(err, bolterrors.ErrTimeout) || errors.Is(err, fs.ErrPermission) {
		return err
	} else if err != nil {
		return ErrDamaged
	}
	defer func() { _ = db.Close() }()
	f, err := os.Open(path)
	if err != nil {
		return err
	}
	defer f.Close()
	info, err := f.Stat()
	if err != nil {
		return err
	}
	return db.View(func(tx *bolt.Tx) error {
		p := pages{file: f, size: uint64(db.Info().PageSize)}
		meta := make([]byte, metaPages+8)
		if _, err := f.ReadAt(meta, int64(tx.ID()%2)*int64(p.size)); err != nil || p.size < 512 {
			return ErrDamaged
		}
		count := native.Uint64(meta[metaPages:])
		if count > uint64(min(info.Size(), maxFileSize))/p.size {
			return ErrDamaged
		}
		p.used = make([]bool, count)
		if !p.tree(p.read(native.Uint64(meta[metaRoot:]))) || !p.freelist(p.read(native.Uint64(meta[metaFreelist:]))) {
			return ErrDamaged
		}
		return nil
	})
}

type pages struct {
	file *os.File
	size uint64
	used []bool
}

// claim refuses a page that is outside the file or has another use, which also rules out cycles.
func (p pages) claim(id uint64) bool {
	if id < 2 || id >= uint64(len(p.used)) || p.used[id] {
		return false
	}
	p.used[id] = true
	return true
}

// read returns a page with its overflow, or nil.
func (p pages) read(id uint64) []byte {
	head := make([]byte, pageHeader)
	if _, err := p.file.ReadAt(head, int64(id*p.size)); err != nil || native.Uint64(head) != id {
		return nil
	}
	span := 1 + uint64(native.Uint32(head[12:]))
	for i := range span {
		if !p.claim(id + i) {
			return nil
		}
	}
	page := make([]byte, span*p.size)
	if _, err := p.file.ReadAt(page, int64(id*p.size)); err != nil {
		return nil
	}
	return page
}

func (p pages) tree(page []byte) bool {
	if len(page) < pageHeader {
		return false
	}
	kind, count := native.Uint16(page[8:]), int(native.Uint16(page[10:]))
	if kind != leafPage && (kind != branchPage || count == 0) || pageHeader+count*elementSize > len(page) {
		return false
	}
	for i := range count {
		element := page[pageHeader+i*elementSize:]
		field := func(n int) uint64 { return uint64(native.Uint32(element[4*n:])) }
		if kind == branchPage {
			if field(1) == 0 || field(0)+field(1) > uint64(len(element)) || !p.tree(p.read(native.Uint64(element[8:]))) {
				return false
			}
			continue
		}
		start := field(1) + field(2)
		if field(2) == 0 || start+field(3) > uint64(len(element)) || field(0)&1 == 1 && !p.bucket(element[start:start+field(3)]) {
			return false
		}
	}
	return true
}

func (p pages) bucket(value []byte) bool {
	if len(value) < bucketHeader {
		return false
	}
	if root := native.Uint64(value); root != 0 {
		return p.tree(p.read(root))
	}
	inline := value[bucketHeader:]
	return p.tree(inline) && native.Uint16(inline[8:]) == leafPage && native.Uint64(inline) == 0
}

// freelist goes last: a free page that is also in use would be overwritten.
func (p pages) freelist(page []byte) bool {
	if page == nil || native.Uint16(page[8:]) != freelistPage {
		return false
	}
	ids, count := page[pageHeader:], uint64(native.Uint16(page[10:]))
	if count == 0xFFFF {
		ids, count = ids[8:], native.Uint64(ids)
	}
	if count > uint64(len(ids)/8) {
		return false
	}
	for i := range count {
		if !p.claim(native.Uint64(ids[8*i:])) {
			return false
		}
	}
	return true
}
