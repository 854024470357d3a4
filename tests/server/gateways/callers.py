"""Each provider's side of a call, over real HTTP."""

from itertools import count

import httpx

_calls = count(1)
client = httpx.Client(trust_env=False, timeout=30)


class Caller:
    """`dial` and `send` give the screen, and whether the call goes on."""

    code = "*384#"

    def __init__(self, server, phone="233200000001", **options):
        self.url = f"http://127.0.0.1:{server.http_port}/ussd/{self.name}"
        self.phone, self.options = phone, options
        self.call = f"call-{next(_calls)}"
        self.replies = []

    def dial(self, *ahead):
        self.replies = list(ahead)
        self.last = self.request("*".join([self.code[:-1], *ahead]) + "#", is_first=True)
        return self.repeat()

    def prepare(self, reply):
        self.replies.append(reply)
        self.last = self.request(reply, is_first=False)

    def send(self, reply):
        self.prepare(reply)
        return self.repeat()

    def post(self, fields):
        return client.post(self.url, json=fields, **self.options)

    def repeat(self, fields=None):
        response = self.post(fields or self.last)
        assert response.status_code == 200, response.text
        return self.screen(response)


class AfricasTalking(Caller):
    name = "africastalking"

    def request(self, text, is_first):
        text = "*".join(self.replies)
        return {"sessionId": self.call, "serviceCode": self.code, "phoneNumber": self.phone, "text": text}

    def post(self, fields):
        return client.post(self.url, data=fields, **self.options)

    def screen(self, response):
        assert response.headers["content-type"].startswith("text/plain")
        return response.text[4:], {"CON ": True, "END ": False}[response.text[:4]]


class Arkesel(Caller):
    name = "arkesel"
    code = "*928*1#"

    def request(self, text, is_first):
        return {
            "sessionID": self.call,
            "userID": "u",
            "newSession": is_first,
            "msisdn": self.phone,
            "userData": text,
        }

    def screen(self, response):
        body = response.json()
        assert (body["sessionID"], body["userID"], body["msisdn"]) == (self.call, "u", self.phone)
        return body["message"], body["continueSession"]


class Hubtel(Caller):
    name = "hubtel"
    code = "*713*9#"

    def request(self, text, is_first):
        return {
            "Type": "Initiation" if is_first else "response",
            "SessionId": self.call,
            "Mobile": self.phone,
            "ServiceCode": "713*9",
            "Message": text,
            "Sequence": 1 if is_first else len(self.replies) + 1,
        }

    def screen(self, response):
        body = response.json()
        assert body["SessionId"] == self.call
        goes_on = {("Response", "input"): True, ("Release", "display"): False}[body["Type"], body["DataType"]]
        return body["Message"], goes_on


class Nalo(Caller):
    name = "nalo"
    code = "*920*7#"

    def request(self, text, is_first):
        return {
            "USERID": "shop",
            "MSISDN": self.phone,
            "USERDATA": text,
            "MSGTYPE": is_first,
            "SESSIONID": self.call,
        }

    def screen(self, response):
        body = response.json()
        assert (body["USERID"], body["MSISDN"]) == ("shop", self.phone)
        return body["MSG"], body["MSGTYPE"]


CALLERS = [AfricasTalking, Arkesel, Hubtel, Nalo]
