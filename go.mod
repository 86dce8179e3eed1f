module github.com/viable-go/viable

go 1.24
