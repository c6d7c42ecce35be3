autocmd BufNewFile,BufRead *.ct setfiletype ctc

" Perl's tests are .t files too, so the contents decide.
autocmd BufNewFile *.t set filetype=ctc
autocmd BufRead *.t if search('^\(def\|derivation\|data\)\s', 'cnw') | set filetype=ctc | endif
