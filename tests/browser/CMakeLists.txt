terrane_node_test(state)
foreach(name map panels editions faults scene)
  terrane_node_test(${name} TIMEOUT 600)
  # Chromium draws in software, on every core.
  set_tests_properties(browser.${name} PROPERTIES PROCESSORS 2)
endforeach()
