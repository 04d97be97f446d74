extends: [recommended-strict]
rules:
  # The probes take no input and no key, so they have no 4xx answer.
  operation-4xx-response: off
