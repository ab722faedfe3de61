package page_test

import (
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/axislife/axislife/internal/web/page"
)

func fetch(method, path, etag string) *httptest.ResponseRecorder {
	request := httptest.NewRequest(method, path, nil)
	request.Header.Set("If-None-Match", etag)
	response := httptest.NewRecorder()
	page.Handler().ServeHTTP(response, request)
	return response
}

func TestFiles(t *testing.T) {
	for _, c := range []struct {
		method, path string
		status       int
		contentType  string
	}{
		{"GET", "/", http.StatusOK, "text/html"},
		{"HEAD", "/js/main.js", http.StatusOK, "text/javascript"},
		{"GET", "/third_party/preact/preact.mjs", http.StatusOK, "text/javascript"},
		{"GET", "/third_party/uplot/LICENSE", http.StatusOK, "text/plain"},
		{"GET", "/js", http.StatusNotFound, "text/plain"},
		{"GET", "/../page.go", http.StatusNotFound, "text/plain"},
		{"POST", "/", http.StatusMethodNotAllowed, "text/plain"},
	} {
		got := fetch(c.method, c.path, "")
		if contentType := got.Header().Get("Content-Type"); got.Code != c.status || !strings.HasPrefix(contentType, c.contentType) {
			t.Errorf("%s %s gave %d %s, want %d %s", c.method, c.path, got.Code, contentType, c.status, c.contentType)
		}
	}
}

func TestOnlyAChangedFileIsSentAgain(t *testing.T) {
	etag := fetch("GET", "/js/main.js", "").Header().Get("ETag")
	if got := fetch("GET", "/js/main.js", etag).Code; got != http.StatusNotModified {
		t.Errorf("the same content gave %d", got)
	}
	if got := fetch("GET", "/js/api.js", etag).Code; got != http.StatusOK {
		t.Errorf("other content gave %d", got)
	}
}
